using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Alarms;

/// <summary>
/// A bed with nobody in it. An admitted patient is somewhere, so their empty bed is shown at once, and sounds when they
/// have been away for too long. Any other empty bed sounds only if the settings ask for that.
/// </summary>
internal sealed class BedEmptyAlarm(AlarmDelays delays) : AlarmRule(AlarmName.BedEmpty)
{
    private Absence _someone;

    /// <summary>It ends with a vital, and not with whatever seems to come and go in the bed.</summary>
    private Absence _patient;

    public int AwayMinutes { get; set; } = delays.AwayMinutes;

    /// <param name="isNobody">The bed is empty, or nobody has been seen in it in good light.</param>
    public void Update(BedReading reading, bool isNobody, List<Alarm> changes)
    {
        bool isAway = reading is { IsAdmitted: true, Presence: Presence.Empty };
        _someone.Add(!isAway && !(isNobody && delays.BedEmptySeconds is not null));
        if (isAway || _patient.Seconds > 0)
        {
            _patient.Add(!isAway && (reading.Pulse.Bpm ?? reading.Breathing.Bpm) is not null);
        }

        var alarm = new Alarm(Name, AlarmPriority.Medium, AlarmState.Active);
        if (_someone.HasEnded)
        {
            base.Reset(changes);
        }
        else if (isAway && _patient.Seconds >= 60L * AwayMinutes && Standing?.Trouble != AlarmCause.NotReturned)
        {
            Become(alarm with { Cause = AlarmCause.NotReturned }, changes);
        }
        else if (isNobody && _someone.Seconds >= delays.BedEmptySeconds && Standing is null or { IsAdvisory: true })
        {
            Become(alarm, changes);
        }
        else if (isAway && Standing is null)
        {
            Become(alarm with { IsAdvisory = true }, changes);
        }
    }

    public override void Reset(List<Alarm> changes)
    {
        base.Reset(changes);
        _someone = default;
        _patient = default;
    }
}
