namespace EdgeVitals.Core.Alarms;

/// <summary>
/// An alarm about the sensor's view, not about the patient. It has medium priority, and clears by itself.
/// </summary>
/// <param name="delaySeconds">Null turns the alarm off.</param>
internal sealed class TechnicalAlarm(AlarmName name, int? delaySeconds) : AlarmRule(name)
{
    /// <summary>A camera or a signal that comes back for a moment only must not make the alarm chatter.</summary>
    public const int RecoverySeconds = 3;

    private long _faultySeconds,
        _soundSeconds;

    public void Update(bool faulty, List<Alarm> changes)
    {
        if (delaySeconds is null || (!faulty && ++_soundSeconds >= RecoverySeconds))
        {
            Reset(changes);
        }
        else if (faulty)
        {
            _soundSeconds = 0;
            if (++_faultySeconds >= delaySeconds && Standing is null)
            {
                Become(new Alarm(Name, AlarmPriority.Medium, AlarmState.Active), changes);
            }
        }
    }

    public override void Reset(List<Alarm> changes)
    {
        base.Reset(changes);
        _faultySeconds = 0;
    }
}
