namespace EdgeVitals.Core.Alarms;

/// <summary>How one vital's rates are judged against a limit.</summary>
/// <param name="HysteresisBpm">How far back inside a limit the rate must be to count as recovered.</param>
/// <param name="WellInsideShare">Inside it by this share of the limit, the rate no longer hovers there.</param>
/// <param name="WorseShare">An acknowledged alarm sounds again once the rate has gone on by this share.</param>
internal readonly record struct RateMargins(double HysteresisBpm, double WellInsideShare, double WorseShare);

/// <summary>
/// One physiological alarm. A second without a number neither raises nor clears it, and does not restart the delay
/// either, so that a fast pulse seen through a patchy signal still alarms. At high priority it latches until it is
/// acknowledged.
/// </summary>
/// <param name="direction">1 for a rate that is too high, -1 for one that is too low.</param>
internal sealed class RateAlarm(AlarmName name, Limit limit, int direction, RateMargins margins, int delaySeconds)
    : AlarmRule(name)
{
    private readonly LimitEvidence _medium = new(delaySeconds);
    private readonly LimitEvidence _high = new(delaySeconds);
    private readonly LimitEvidence _worse = new(delaySeconds);
    private Limit _limit = limit;
    private long _second;
    private double? _lastBpm;
    private double? _acknowledgedBpm;

    /// <summary>Call once a second.</summary>
    public void Update(double? bpm, List<Alarm> changes)
    {
        _second++;
        if (bpm is { } rate)
        {
            Weigh(rate);
            Judge(rate, changes);
        }
    }

    /// <summary>
    /// An alarm that stands ends as any other does, once the rate has been inside the new limit for a while.
    /// </summary>
    public void SetLimit(Limit next)
    {
        if (next != _limit)
        {
            _limit = next;
            _medium.Forget();
            _high.Forget();
        }
    }

    /// <summary>
    /// Breathing has just stopped, or only gasps are left. That sounds whatever stood before, unless the same is
    /// sounding already.
    /// </summary>
    public void RaiseArrest(AlarmCause cause, List<Alarm> changes)
    {
        _medium.Forget();
        _high.Forget();
        _lastBpm = 0;
        bool isSounding =
            Standing is { State: AlarmState.Active }
            && (Standing.Trouble == cause || Standing.Trouble == AlarmCause.NoBreathing);
        if (!isSounding)
        {
            double? value = cause == AlarmCause.NoBreathing ? 0 : null;
            Raise(
                new Alarm(Name, AlarmPriority.High, AlarmState.Active, value, _limit.High) { Cause = cause },
                changes
            );
        }
    }

    public override bool Acknowledge(List<Alarm> changes)
    {
        if (Standing is { State: AlarmState.Active })
        {
            // The nurse saw both the rate that raised the alarm and the present one.
            _acknowledgedBpm =
                Standing.Value * direction > _lastBpm * direction || _lastBpm is null ? Standing.Value : _lastBpm;
            _worse.Forget();
        }

        bool stood = base.Acknowledge(changes);
        Relax(changes);
        return stood;
    }

    public override void Reset(List<Alarm> changes)
    {
        base.Reset(changes);
        _medium.Forget();
        _high.Forget();
        _worse.Forget();
        _lastBpm = _acknowledgedBpm = null;
    }

    private void Weigh(double rate)
    {
        _lastBpm = rate;
        double? acknowledged = Standing is { State: AlarmState.Acknowledged }
            ? _acknowledgedBpm ?? Standing.Value
            : null;
        _medium.Add(_second, rate, _limit.Medium, direction, margins);
        _high.Add(_second, rate, _limit.High, direction, margins);
        _worse.Add(_second, rate, acknowledged * (1 + (direction * margins.WorseShare)), direction, margins);
    }

    private void Judge(double rate, List<Alarm> changes)
    {
        AlarmCause? cause = Standing is { State: AlarmState.Acknowledged } ? AlarmCause.Worse : null;
        if (_high.IsPast && Standing?.Priority != AlarmPriority.High)
        {
            Raise(new Alarm(Name, AlarmPriority.High, AlarmState.Active, rate, _limit.High) { Cause = cause }, changes);
        }
        else if (_medium.IsPast && Standing is null)
        {
            Raise(new Alarm(Name, AlarmPriority.Medium, AlarmState.Active, rate, _limit.Medium), changes);
        }
        else if (_worse.IsPast && Standing is { State: AlarmState.Acknowledged })
        {
            Raise(Standing with { State = AlarmState.Active, Value = rate, Cause = cause }, changes);
        }
        else
        {
            Relax(changes);
        }
    }

    private void Raise(Alarm alarm, List<Alarm> changes)
    {
        _acknowledgedBpm = null;
        Become(alarm, changes);
    }

    private void Relax(List<Alarm> changes)
    {
        if (Standing is null or { Priority: AlarmPriority.High, State: AlarmState.Active } || !_high.HasRecovered)
        {
            return;
        }

        if (_medium.HasRecovered)
        {
            Become(Standing with { State = AlarmState.Cleared, Value = _lastBpm, Cause = null }, changes);
            ForgetExcursions();
        }
        else if (Standing.Priority == AlarmPriority.High && !_medium.IsInside)
        {
            Become(
                Standing with
                {
                    Priority = AlarmPriority.Medium,
                    Value = _lastBpm,
                    Limit = _limit.Medium,
                    Cause = null,
                },
                changes
            );
            _acknowledgedBpm = _lastBpm;
            _high.ForgetExcursion();
        }
    }

    private void ForgetExcursions()
    {
        _medium.ForgetExcursion();
        _high.ForgetExcursion();
        _worse.ForgetExcursion();
    }
}
