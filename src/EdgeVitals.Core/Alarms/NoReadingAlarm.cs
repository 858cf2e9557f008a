using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Pulse;

namespace EdgeVitals.Core.Alarms;

/// <summary>
/// A patient who is not shown to be well. Only their breathing buys quiet: each second without it runs a clock, and
/// what else is seen decides how long that may run. A missing pulse alone is advisory, since sleepers turn their faces
/// away.
/// </summary>
internal sealed class NoReadingAlarm(AlarmDelays delays, Site site) : AlarmRule(AlarmName.NoReading)
{
    /// <summary>A body that shakes without rest may be having a fit, or may be turning over for a long time.</summary>
    private const int ShakingSeconds = 110;

    private const int AwakeSeconds = 600;

    /// <summary>A picture with no light at all may be a covered lens, and gets this share of the delay.</summary>
    private const double BlackShare = 0.45;

    private readonly PulseLoss _pulseLoss = new();
    private Wakefulness _wakefulness;
    private Absence _main;
    private Absence _any;
    private Absence _breathing;
    private long _blackSeconds;

    private bool IsBreathingOverdue => _breathing.Seconds >= delays.BreathingUnseenSeconds;

    /// <param name="expectsBreathing">False if no breathing can be hoped for, or if its absence already sounds.</param>
    public void Update(BedReading reading, bool expectsBreathing, List<Alarm> changes)
    {
        Count(reading, expectsBreathing && site is Site.Face or Site.Body);
        bool hasRecovered =
            _main.HasEnded || (_any.HasEnded && Standing is { IsAdvisory: false } && !_pulseLoss.HasVanished);
        if (hasRecovered && !IsBreathingOverdue)
        {
            base.Reset(changes);
            _main = _main.HasEnded ? _main : default;
        }

        bool mustSound = MustSound();
        bool mustShow = _main.Seconds >= delays.NoReadingSeconds || IsBreathingOverdue;
        if (mustSound ? Standing is null or { IsAdvisory: true } : mustShow && Standing is null)
        {
            Become(
                new Alarm(Name, AlarmPriority.Medium, AlarmState.Active) { IsAdvisory = !mustSound, Cause = Cause() },
                changes
            );
        }
    }

    /// <summary>What sounded before a restart must not be let off by the other vital after it.</summary>
    public override void Restore(Alarm alarm, long secondsAgo)
    {
        base.Restore(alarm, secondsAgo);
        if (alarm.Trouble == AlarmCause.PulseVanished)
        {
            _pulseLoss.Assume();
        }
        else if (alarm.Trouble == AlarmCause.BreathingUnseen)
        {
            _breathing = Absence.Of(delays.BreathingUnseenSeconds ?? 0);
        }
    }

    /// <summary>
    /// An admitted patient is out of bed. Coming and going proves no breathing, so that clock only stands still.
    /// </summary>
    public void Suspend(List<Alarm> changes)
    {
        Absence breathing = Standing is { IsAdvisory: false } ? default : _breathing;
        Reset(changes);
        _breathing = breathing;
    }

    public override void Reset(List<Alarm> changes)
    {
        base.Reset(changes);
        _pulseLoss.Forget();
        _main = _any = _breathing = default;
        _wakefulness = default;
        _blackSeconds = 0;
    }

    private void Count(BedReading reading, bool expectsBreathing)
    {
        bool hasBreathing = reading.Breathing.Bpm is not null;
        bool hasPulse = reading.Pulse.Bpm is not null;
        _main.Add(site == Site.Body ? hasBreathing : hasPulse);
        _any.Add(hasBreathing || hasPulse);
        _breathing.Add(hasBreathing || !expectsBreathing || delays.BreathingUnseenSeconds is null);
        _wakefulness.Add(reading.Activity);
        _pulseLoss.Add(site == Site.Body ? reading.Breathing : reading.Pulse, reading.Activity);
        _blackSeconds = reading.Observation?.View == View.Black && !hasBreathing && !hasPulse ? _blackSeconds + 1 : 0;
    }

    private bool MustSound()
    {
        int delay = delays.NoReadingSeconds;
        if ((_pulseLoss.HasVanished && _main.Seconds >= delay) || _blackSeconds >= BlackShare * delay)
        {
            return true;
        }

        if (_wakefulness.IsAwake)
        {
            long unproven = Math.Max(_any.Seconds, IsBreathingOverdue ? _breathing.Seconds : 0);
            return unproven >= Math.Max(delay, AwakeSeconds);
        }

        return _any.Seconds >= Math.Max(delay, _wakefulness.IsShaking ? ShakingSeconds : 0)
            || (IsBreathingOverdue && _breathing.Seconds >= delay);
    }

    private AlarmCause? Cause() =>
        _pulseLoss.HasVanished ? AlarmCause.PulseVanished
        : IsBreathingOverdue && _any.Seconds < delays.NoReadingSeconds ? AlarmCause.BreathingUnseen
        : Standing is { State: AlarmState.Acknowledged } ? AlarmCause.Worse
        : null;
}
