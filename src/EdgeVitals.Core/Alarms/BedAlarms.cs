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
    private static readonly RateMargins PulseMargins = new(HysteresisBpm: 3, WellInsideShare: 0.08, WorseShare: 0.15);
    private static readonly RateMargins BreathMargins = new(HysteresisBpm: 1, WellInsideShare: 0.2, WorseShare: 0.25);

    private readonly RateAlarm _pulseHigh;
    private readonly RateAlarm _pulseLow;
    private readonly RateAlarm _breathingHigh;
    private readonly RateAlarm _breathingLow;
    private readonly NoReadingAlarm _noReading;
    private readonly BedEmptyAlarm _bedEmpty;
    private readonly CameraAlarm _cameraLost;
    private readonly AlarmRule[] _all;
    private readonly Site _site;
    private int _noBreathingSeconds;

    /// <summary>How long the zone has been seen in good light with no sign of anyone.</summary>
    private long _nobodySeconds;

    private bool _hasStopped;

    /// <summary>Gasps are told once, until breathing has been read again.</summary>
    private bool _hasGasped;

    public BedAlarms(AlarmLimits limits, AlarmDelays delays, Site site = Site.Face)
    {
        _site = site;
        _noBreathingSeconds = delays.NoBreathingSeconds;
        _all =
        [
            _pulseHigh = new(AlarmName.PulseHigh, limits.PulseHigh, 1, PulseMargins, delays.RateSeconds),
            _pulseLow = new(AlarmName.PulseLow, limits.PulseLow, -1, PulseMargins, delays.RateSeconds),
            _breathingHigh = new(AlarmName.BreathingHigh, limits.BreathingHigh, 1, BreathMargins, delays.RateSeconds),
            _breathingLow = new(AlarmName.BreathingLow, limits.BreathingLow, -1, BreathMargins, delays.RateSeconds),
            _noReading = new(delays, site),
            _bedEmpty = new(delays),
            _cameraLost = new(delays.CameraLostSeconds),
        ];
    }

    /// <summary>How long an admitted patient may be out of bed before that sounds.</summary>
    public int AwayMinutes
    {
        get => _bedEmpty.AwayMinutes;
        set => _bedEmpty.AwayMinutes = value;
    }

    /// <summary>Whether the patient must not get up alone just now.</summary>
    public bool IsBedExitOn
    {
        get => _bedEmpty.IsBedExitOn;
        set => _bedEmpty.IsBedExitOn = value;
    }

    /// <summary>Takes up an alarm that stood before a restart. Only new readings or a command can clear it.</summary>
    public void Restore(Alarm alarm) => Restore(alarm, TimeSpan.Zero);

    /// <param name="age">Since its last transition, so that restarts do not put a reminder off.</param>
    public void Restore(Alarm alarm, TimeSpan age) =>
        Rule(alarm.Name).Restore(alarm, Math.Max(0, (long)age.TotalSeconds));

    /// <summary>Later readings are judged by these. Nothing is raised or cleared by the change itself.</summary>
    public void SetLimits(AlarmLimits limits, int noBreathingSeconds)
    {
        _pulseHigh.SetLimit(limits.PulseHigh);
        _pulseLow.SetLimit(limits.PulseLow);
        _breathingHigh.SetLimit(limits.BreathingHigh);
        _breathingLow.SetLimit(limits.BreathingLow);
        _noBreathingSeconds = noBreathingSeconds;
    }

    public void Update(BedReading reading, List<Alarm> changes) => Update(reading, expectsBreathing: true, changes);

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
            expectsBreathing: false,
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
        _hasGasped = false;
    }

    private AlarmRule Rule(AlarmName name) => _all.First(rule => rule.Name == name);

    private void Update(BedReading reading, bool expectsBreathing, List<Alarm> changes)
    {
        VitalStatus status = (_site == Site.Body ? reading.Breathing : reading.Pulse).Status;
        bool isPaused = status == VitalStatus.Paused;
        bool isArrested = UpdateRates(reading, changes);
        View? fault = FaultOf(reading, status);
        if (isPaused)
        {
            _noReading.Reset(changes);
            _bedEmpty.Pause(changes);
        }
        else if (fault is null || _cameraLost.Standing is null || reading.IsSomeoneOnFloor)
        {
            // Only a camera's own alarm stops these clocks. One that fails for moments at a time runs them.
            UpdatePatient(reading, status, expectsBreathing && !isArrested, changes);
        }

        _cameraLost.Update(fault, changes);
        foreach (AlarmRule rule in _all)
        {
            rule.Remind(isPaused, changes);
        }
    }

    private static View? FaultOf(BedReading reading, VitalStatus status)
    {
        bool hasVital = (reading.Pulse.Bpm ?? reading.Breathing.Bpm) is not null;
        return reading.Observation?.View switch
        {
            _ when reading.IsCameraLost || status == VitalStatus.NoCamera => View.Lost,
            View.Covered when !hasVital => View.Covered,

            // Some cameras slow down while nothing moves, which harms nobody over an empty bed.
            View.Slow when !hasVital && reading.IsPatientExpected => View.Slow,
            _ => null,
        };
    }

    /// <returns>Whether breathing is seen to have stopped, or to be gasps.</returns>
    private bool UpdateRates(BedReading reading, List<Alarm> changes)
    {
        _pulseHigh.Update(reading.Pulse.Bpm, changes);
        _pulseLow.Update(reading.Pulse.Bpm, changes);

        bool hasStopped = reading.SecondsWithoutBreath >= _noBreathingSeconds;
        double? breathing = hasStopped || reading.IsGasping ? null : reading.Breathing.Bpm;
        _breathingHigh.Update(breathing, changes);
        _breathingLow.Update(breathing, changes);
        if (hasStopped ? !_hasStopped : reading.IsGasping && !_hasGasped)
        {
            _breathingLow.RaiseArrest(hasStopped ? AlarmCause.NoBreathing : AlarmCause.Gasping, changes);
        }

        _hasStopped = hasStopped;
        _hasGasped = reading.IsGasping || (_hasGasped && breathing is null);
        return (hasStopped || reading.IsGasping) && _breathingLow.Standing is not null;
    }

    private void UpdatePatient(BedReading reading, VitalStatus status, bool expectsBreathing, List<Alarm> changes)
    {
        bool isBlind = status is VitalStatus.LowLight or VitalStatus.NoCamera;
        bool isOccupied =
            reading.IsPatientExpected
            || reading.Presence == Presence.InBed
            || reading is { IsAdmitted: true, Presence: Presence.Unknown };
        bool isNobody = !isOccupied && (reading.Presence == Presence.Empty || status == VitalStatus.NoSubject);
        if (isOccupied || !isBlind || reading.IsAdmitted || reading.IsSomeoneOnFloor)
        {
            _nobodySeconds = isOccupied ? 0 : _nobodySeconds + 1;
            _bedEmpty.Update(reading, isNobody, changes);
        }

        // A zone that has never been seen in the light may hold anyone. The other sites are set up on a patient, and
        // expect one.
        bool mayHoldSomeone =
            reading.Presence != Presence.Empty
            && status != VitalStatus.NoCamera
            && (isBlind ? _nobodySeconds < DepartureSeconds : _site != Site.Face && !isNobody);
        if (isOccupied || mayHoldSomeone)
        {
            _noReading.Update(reading, expectsBreathing, changes);
        }
        else if (reading.IsAdmitted)
        {
            _noReading.Suspend(changes);
        }
        else if (reading.Presence == Presence.Empty || _nobodySeconds >= DepartureSeconds)
        {
            _noReading.Reset(changes);
        }
    }
}
