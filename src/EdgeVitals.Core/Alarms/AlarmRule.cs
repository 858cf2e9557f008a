namespace EdgeVitals.Core.Alarms;

/// <summary>What every alarm shares: it stands or it does not, and each transition is handed out once.</summary>
internal abstract class AlarmRule(AlarmName name)
{
    public AlarmName Name { get; } = name;

    public Alarm? Standing { get; private set; }

    /// <summary>Takes up an alarm that stood before a restart.</summary>
    public virtual void Restore(Alarm alarm) => Standing = alarm;

    /// <summary>False if the alarm does not stand. Acknowledging twice changes nothing.</summary>
    public virtual bool Acknowledge(List<Alarm> changes)
    {
        if (Standing is { State: AlarmState.Active })
        {
            // Why it sounded again is settled now. What is wrong with the patient is not.
            AlarmCause? cause = Standing.Cause is AlarmCause.Worse or AlarmCause.Reminder ? null : Standing.Cause;
            Become(Standing with { State = AlarmState.Acknowledged, Cause = cause }, changes);
        }

        return Standing is not null;
    }

    /// <summary>Clears the alarm and forgets the evidence for it.</summary>
    public virtual void Reset(List<Alarm> changes)
    {
        if (Standing is not null)
        {
            Become(Standing with { State = AlarmState.Cleared, Cause = null }, changes);
        }
    }

    protected void Become(Alarm alarm, List<Alarm> changes)
    {
        Standing = alarm.State == AlarmState.Cleared ? null : alarm;
        changes.Add(alarm);
    }
}
