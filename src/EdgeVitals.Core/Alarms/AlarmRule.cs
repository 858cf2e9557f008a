namespace EdgeVitals.Core.Alarms;

/// <summary>
/// What every alarm shares: it stands or it does not, each transition is handed out once, and an acknowledgement buys
/// quiet for a while only.
/// </summary>
internal abstract class AlarmRule(AlarmName name)
{
    /// <summary>For an alarm of high priority, and for a technical one that sounded.</summary>
    public const int ReminderSeconds = 600;
    public const int BlindReminderSeconds = 900;

    private long _acknowledgedSeconds;

    public AlarmName Name { get; } = name;

    public Alarm? Standing { get; private set; }

    /// <summary>Takes up an alarm that stood before a restart.</summary>
    /// <param name="secondsAgo">Since its last transition.</param>
    public virtual void Restore(Alarm alarm, long secondsAgo)
    {
        Standing = alarm;
        _acknowledgedSeconds = secondsAgo;
    }

    /// <summary>False if the alarm does not stand. Acknowledging twice changes nothing.</summary>
    public virtual bool Acknowledge(List<Alarm> changes)
    {
        if (Standing is { State: AlarmState.Active })
        {
            // Why it sounded again is settled now. What is wrong with the patient is not.
            Become(
                Standing with
                {
                    State = AlarmState.Acknowledged,
                    Cause = Standing.Trouble,
                    RemindsOf = null,
                },
                changes
            );
        }

        return Standing is not null;
    }

    /// <summary>Call once a second. Nobody is reminded during a pause, but at its end.</summary>
    public void Remind(bool isPaused, List<Alarm> changes)
    {
        int? due = Standing switch
        {
            { State: AlarmState.Acknowledged, Priority: AlarmPriority.High } => ReminderSeconds,
            { State: AlarmState.Acknowledged, Kind: AlarmKind.Technical, IsAdvisory: false } => BlindReminderSeconds,
            _ => null,
        };
        _acknowledgedSeconds = due is null ? 0 : _acknowledgedSeconds + 1;
        if (_acknowledgedSeconds >= due && !isPaused)
        {
            Become(
                Standing! with
                {
                    State = AlarmState.Active,
                    Cause = AlarmCause.Reminder,
                    RemindsOf = Standing.Trouble,
                },
                changes
            );
        }
    }

    /// <summary>Clears the alarm and forgets the evidence for it.</summary>
    public virtual void Reset(List<Alarm> changes)
    {
        if (Standing is not null)
        {
            Become(Standing with { State = AlarmState.Cleared, Cause = null, RemindsOf = null }, changes);
        }
    }

    protected void Become(Alarm alarm, List<Alarm> changes)
    {
        Standing = alarm.State == AlarmState.Cleared ? null : alarm;
        _acknowledgedSeconds = 0;
        changes.Add(alarm);
    }
}
