using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Alarms;

/// <summary>
/// A bed with nobody in it. An admitted patient is somewhere, so their empty bed is shown at once, and sounds when they
/// have been away for too long. Any other empty bed sounds only if the settings ask for that. A fall or a bed exit
/// goes before either.
/// </summary>
internal sealed class BedEmptyAlarm(AlarmDelays delays) : AlarmRule(AlarmName.BedEmpty)
{
    private readonly FallWatch _falls = new();
    private Absence _someone;

    /// <summary>It ends with a vital, and not with whatever seems to come and go in the bed.</summary>
    private Absence _patient;

    public int AwayMinutes { get; set; } = delays.AwayMinutes;

    public bool IsBedExitOn
    {
        get => _falls.IsBedExitOn;
        set => _falls.IsBedExitOn = value;
    }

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
        if (_falls.Update(reading, Standing) is { } cause)
        {
            AlarmPriority priority = cause == AlarmCause.GettingUp ? AlarmPriority.Medium : AlarmPriority.High;
            Become(alarm with { Cause = cause, Priority = priority }, changes);
        }
        else if (_falls.Holds(Standing))
        {
            return;
        }
        else if (
            _someone.HasEnded || Standing?.Trouble is AlarmCause.GettingUp or AlarmCause.LeftBed or AlarmCause.OnFloor
        )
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

    /// <summary>
    /// A pause is how a nurse helps a patient up. It ends all but a red alarm that nobody has answered.
    /// </summary>
    public void Pause(List<Alarm> changes)
    {
        if (!FallWatch.IsLatched(Standing))
        {
            base.Reset(changes);
        }

        Restart();
    }

    public override void Reset(List<Alarm> changes)
    {
        base.Reset(changes);
        Restart();
    }

    private void Restart()
    {
        _falls.Restart();
        _someone = default;
        _patient = default;
    }
}
