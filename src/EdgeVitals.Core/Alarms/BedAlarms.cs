using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Alarms;

/// <summary>
/// Decides one bed's alarms from its readings, one a second. Every method appends the transitions that it causes.
/// </summary>
public sealed class BedAlarms
{
    /// <summary>A face that is lost and found again within this time never left the bed.</summary>
    private const int DepartureSeconds = 10;

    /// <summary>
    /// The hysteresis is about the error of a good reading, so that noise at a limit does not make an alarm chatter.
    /// </summary>
    private static readonly RateMargins PulseMargins = new(HysteresisBpm: 3, WorseShare: 0.15),
        BreathingMargins = new(HysteresisBpm: 1, WorseShare: 0.25);

    private readonly RateAlarm _pulseHigh,
        _pulseLow,
        _breathingHigh,
        _breathingLow;
    private readonly NoReadingAlarm _noReading;
    private readonly TechnicalAlarm _bedEmpty,
        _cameraLost;
    private readonly AlarmRule[] _all;
    private readonly Site _site;
    private int _noBreathingSeconds;

    /// <summary>How long the zone has been seen in good light with no sign of anyone.</summary>
    private long _nobodySeconds;
    private bool _hasStopped;

    public BedAlarms(AlarmLimits limits, AlarmDelays delays, Site site = Site.Face)
    {
        _site = site;
        _noBreathingSeconds = delays.NoBreathingSeconds;
        _all =
        [
            _pulseHigh = new(AlarmName.PulseHigh, limits.PulseHigh, 1, PulseMargins, delays.RateSeconds),
            _pulseLow = new(AlarmName.PulseLow, limits.PulseLow, -1, PulseMargins, delays.RateSeconds),
            _breathingHigh = new(
                AlarmName.BreathingHigh,
                limits.BreathingHigh,
                1,
                BreathingMargins,
                delays.RateSeconds
            ),
            _breathingLow = new(AlarmName.BreathingLow, limits.BreathingLow, -1, BreathingMargins, delays.RateSeconds),
            _noReading = new(delays.NoReadingSeconds),
            _bedEmpty = new(AlarmName.BedEmpty, delays.BedEmptySeconds),
            _cameraLost = new(AlarmName.CameraLost, delays.CameraLostSeconds),
        ];
    }

    /// <summary>Takes up an alarm that stood before a restart. Only new readings or a command can clear it.</summary>
    public void Restore(Alarm alarm) => Rule(alarm.Name).Restore(alarm);

    /// <summary>Later readings are judged by these. Nothing is raised or cleared by the change itself.</summary>
    public void SetLimits(AlarmLimits limits, int noBreathingSeconds)
    {
        _pulseHigh.SetLimit(limits.PulseHigh);
        _pulseLow.SetLimit(limits.PulseLow);
        _breathingHigh.SetLimit(limits.BreathingHigh);
        _breathingLow.SetLimit(limits.BreathingLow);
        _noBreathingSeconds = noBreathingSeconds;
    }

    public void Update(BedReading reading, List<Alarm> changes)
    {
        bool isPaused = reading.Pulse.Status == VitalStatus.Paused;
        _pulseHigh.Update(reading.Pulse.Bpm, isPaused, changes);
        _pulseLow.Update(reading.Pulse.Bpm, isPaused, changes);

        bool hasStopped = reading.SecondsWithoutBreath >= _noBreathingSeconds;
        double? breathing = hasStopped ? null : reading.Breathing.Bpm;
        _breathingHigh.Update(breathing, isPaused, changes);
        _breathingLow.Update(breathing, isPaused, changes);
        if (hasStopped && !_hasStopped)
        {
            _breathingLow.RaiseNoBreathing(changes);
        }

        _hasStopped = hasStopped;
        UpdateTechnical(reading, changes);
    }

    /// <summary>
    /// For a caller that has only the two vitals. Presence is then guessed from their statuses, and a stop of breathing
    /// is not noticed.
    /// </summary>
    public void Update(Vital pulse, Vital breathing, List<Alarm> changes)
    {
        VitalStatus status = _site == Site.Body ? breathing.Status : pulse.Status;
        bool isSeen =
            breathing.Bpm is not null
            || status is not (VitalStatus.NoSubject or VitalStatus.LowLight or VitalStatus.NoCamera);
        Presence presence = _nobodySeconds >= DepartureSeconds ? Presence.Empty : Presence.Unknown;
        Update(
            new BedReading("", 0, pulse, breathing)
            {
                Presence = isSeen ? Presence.InBed : presence,
                IsPatientExpected = isSeen,
            },
            changes
        );
    }

    /// <summary>False if that alarm does not stand.</summary>
    public bool Acknowledge(AlarmName name, List<Alarm> changes) => Rule(name).Acknowledge(changes);

    /// <summary>
    /// For a change of patient: clears every alarm but that of the camera, and restarts their counts.
    /// </summary>
    public void Reset(List<Alarm> changes, bool cameraToo = false)
    {
        foreach (AlarmRule rule in _all.Where(rule => cameraToo || rule != _cameraLost))
        {
            rule.Reset(changes);
        }

        _nobodySeconds = 0;
        _hasStopped = false;
    }

    private AlarmRule Rule(AlarmName name) => _all.First(rule => rule.Name == name);

    private void UpdateTechnical(BedReading reading, List<Alarm> changes)
    {
        (Vital main, Vital other) =
            _site == Site.Body ? (reading.Breathing, reading.Pulse) : (reading.Pulse, reading.Breathing);
        if (main.Status == VitalStatus.Paused)
        {
            _noReading.Reset(changes);
            _bedEmpty.Reset(changes);
        }
        else if (main.Status != VitalStatus.NoCamera)
        {
            UpdateFromPicture(reading, main, other, changes);
        }

        _cameraLost.Update(reading.IsCameraLost || main.Status == VitalStatus.NoCamera, changes);
    }

    private void UpdateFromPicture(BedReading reading, Vital main, Vital other, List<Alarm> changes)
    {
        bool isDark = main.Status == VitalStatus.LowLight,
            isOccupied = reading.IsPatientExpected || reading.Presence == Presence.InBed;
        bool isNobody = !isOccupied && (reading.Presence == Presence.Empty || main.Status == VitalStatus.NoSubject);
        if (isOccupied || !isDark)
        {
            _nobodySeconds = isOccupied ? 0 : _nobodySeconds + 1;
            _bedEmpty.Update(isNobody, changes);
        }

        // A zone that has never been seen in the light may hold anyone. The other sites are set up on a patient, and
        // expect one.
        bool mayHoldSomeone =
            reading.Presence != Presence.Empty
            && (isDark ? _nobodySeconds < DepartureSeconds : _site != Site.Face && !isNobody);
        if (isOccupied || mayHoldSomeone)
        {
            _noReading.Update(main, other, reading.Activity, changes);
        }
        else if (reading.Presence == Presence.Empty || _nobodySeconds >= DepartureSeconds)
        {
            _noReading.Reset(changes);
        }
    }
}
