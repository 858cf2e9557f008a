namespace EdgeVitals.Core.Alarms;

/// <summary>How one vital's rates are judged against a limit.</summary>
/// <param name="HysteresisBpm">How far back inside a limit the rate must be to count as recovered.</param>
/// <param name="WorseShare">An acknowledged alarm sounds again once the rate has gone on by this share.</param>
internal readonly record struct RateMargins(double HysteresisBpm, double WorseShare);

/// <summary>
/// One physiological alarm. A second without a number neither raises nor clears it, and does not restart the delay
/// either, so that a fast pulse seen through a patchy signal still alarms. At high priority it latches until it is
/// acknowledged.
/// </summary>
/// <param name="direction">1 for a rate that is too high, -1 for one that is too low.</param>
internal sealed class RateAlarm(AlarmName name, Limit limit, int direction, RateMargins margins, int delaySeconds)
    : AlarmRule(name)
{
    /// <summary>
    /// More than the 3 s for which a rate may be held, so that one stray estimate cannot clear an alarm.
    /// </summary>
    public const int RecoverySeconds = 5;

    /// <summary>Numbers this far apart are separate episodes, and do not add up to an alarm.</summary>
    public const int ForgetSeconds = 30;

    public const int ReminderSeconds = 600;

    private readonly LimitEvidence _medium = new(delaySeconds),
        _high = new(delaySeconds),
        _worse = new(delaySeconds);
    private Limit _limit = limit;
    private long _silentSeconds,
        _acknowledgedSeconds;
    private double? _lastBpm,
        _acknowledgedBpm;

    /// <param name="isPaused">Nobody is reminded during a pause, but at its end.</param>
    public void Update(double? bpm, bool isPaused, List<Alarm> changes)
    {
        if (bpm is { } rate)
        {
            Weigh(rate);
            Judge(rate, changes);
        }
        else if (++_silentSeconds == ForgetSeconds)
        {
            ForgetExcursions();
        }

        _acknowledgedSeconds = Standing is { Priority: AlarmPriority.High, State: AlarmState.Acknowledged }
            ? _acknowledgedSeconds + 1
            : 0;
        if (_acknowledgedSeconds >= ReminderSeconds && !isPaused)
        {
            Raise(Standing! with { State = AlarmState.Active, Cause = AlarmCause.Reminder }, changes);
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
    /// Breathing has just stopped. That sounds whatever stood before, unless the same is sounding already.
    /// </summary>
    public void RaiseNoBreathing(List<Alarm> changes)
    {
        _medium.Forget();
        _high.Forget();
        _lastBpm = 0;
        if (Standing is not { State: AlarmState.Active, Cause: AlarmCause.NoBreathing })
        {
            Raise(
                new Alarm(Name, AlarmPriority.High, AlarmState.Active, 0, _limit.High)
                {
                    Cause = AlarmCause.NoBreathing,
                },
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
        _silentSeconds = 0;
        _lastBpm = rate;
        double? acknowledged = Standing is { State: AlarmState.Acknowledged }
            ? _acknowledgedBpm ?? Standing.Value
            : null;
        _medium.Add((rate - _limit.Medium) * direction, margins.HysteresisBpm);
        _high.Add((rate - _limit.High) * direction, margins.HysteresisBpm);
        _worse.Add(((rate - acknowledged) * direction) - (margins.WorseShare * acknowledged), margins.HysteresisBpm);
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
        _acknowledgedSeconds = 0;
        Become(alarm, changes);
    }

    private void Relax(List<Alarm> changes)
    {
        if (
            Standing is null or { Priority: AlarmPriority.High, State: AlarmState.Active }
            || _high.Recovered < RecoverySeconds
        )
        {
            return;
        }

        if (_medium.Recovered >= RecoverySeconds)
        {
            Become(Standing with { State = AlarmState.Cleared, Value = _lastBpm, Cause = null }, changes);
            ForgetExcursions();
        }
        else if (Standing.Priority == AlarmPriority.High && _medium.Recovered == 0)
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
