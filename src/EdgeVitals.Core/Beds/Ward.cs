using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Postures;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// One camera's beds: frames and their times in, a reading per bed per second out. It is for one thread, has no clock
/// of its own, and allocates nothing per frame. Calls that name a bed it does not have do nothing.
/// </summary>
public sealed class Ward
{
    private readonly WardOptions _options;
    private readonly IFaceDetector _detector;
    private readonly WardBed[] _beds;
    private readonly SecondClock _clock = new();
    private FrameFormat _format;

    /// <exception cref="InputException">There is no such method.</exception>
    public Ward(WardOptions options, IFaceDetector detector)
    {
        _ = PulseMethods.Create(options.Method);
        _options = options;
        _detector = detector;
        _beds = options.AllFaces
            ? [new WardBed(new BedPlan(CrowdWatcher.FirstName, Zone.Whole))]
            : [.. options.Beds.Select(plan => new WardBed(plan))];
    }

    /// <summary>
    /// It is asked only about beds with an outline. Without it, those see a fall by its motion alone.
    /// </summary>
    public IPoseFinder? PoseFinder { get; init; }

    /// <summary>
    /// Appends the readings of each whole second that the frame's time has reached. A frame whose time does not rise is
    /// ignored.
    /// </summary>
    public void Push(Frame frame, List<BedReading> readings)
    {
        if (!_clock.Accepts(frame.TimeSeconds))
        {
            return;
        }

        AdvanceWithoutPicture(frame.TimeSeconds, readings);
        _clock.NoteInput(frame.TimeSeconds);
        foreach (WardBed bed in _beds)
        {
            if (frame.Format != _format)
            {
                bed.Watcher = null;
                bed.Body = null;
            }

            if (!bed.IsPaused)
            {
                bed.Watcher ??= NewWatcher(bed, frame.Format);
                bed.Watcher.Push(frame);
            }
        }

        _format = frame.Format;
    }

    /// <summary>
    /// Appends the readings up to a time by which no frame has come. They say <c>no_camera</c> once the last frame is
    /// over a second old.
    /// </summary>
    public void AdvanceWithoutPicture(double timeSeconds, List<BedReading> readings)
    {
        while (_clock.TryTick(timeSeconds, out long second))
        {
            foreach (WardBed bed in _beds)
            {
                if (bed.Watcher is null || _clock.IsStale(second))
                {
                    readings.Add(Unseen(bed, second));
                }
                else
                {
                    bed.Watcher.Read(second, readings);
                }

                bed.Calibrator.TeacherBpm = null;
            }
        }
    }

    /// <summary>The recording has ended: appends its last second if that is all but complete.</summary>
    public void Finish(List<BedReading> readings) =>
        AdvanceWithoutPicture(Math.Max(0, _clock.LastInput + SecondClock.EndSlackSeconds), readings);

    /// <summary>
    /// Stops looking at a bed, and drops what was being measured there. With all faces, it stops looking at all of
    /// them.
    /// </summary>
    public void Pause(string bed) => Find(bed)?.Pause();

    public void Resume(string bed) => Find(bed)?.IsPaused = false;

    /// <summary>Forgets all that was measured and learnt at a bed. Whoever lay in it still does.</summary>
    public void Reset(string bed) => Find(bed)?.Reset();

    /// <summary>Resets a bed, and takes it to be occupied. From now on its patient is missed when they leave.</summary>
    public void Admit(string bed) => Find(bed)?.ChangePatient(isAdmitted: true);

    /// <summary>Resets a bed, and takes it to be empty until someone is seen in it.</summary>
    public void Discharge(string bed) => Find(bed)?.ChangePatient(isAdmitted: false);

    /// <summary>
    /// What a bed must not forget in a restart. It changes only when someone comes or goes, or is first seen to
    /// breathe.
    /// </summary>
    public BedMemory Memory(string bed) => Find(bed)?.State.Memory ?? default;

    /// <summary>Takes up what <see cref="Memory"/> gave before a restart.</summary>
    public void Remember(string bed, BedMemory memory) => Find(bed)?.State.Remember(memory);

    /// <summary>
    /// What lies behind a bed's latest reading. This allocates, so call it only when someone is looking.
    /// </summary>
    public BedView? Describe(string bed) =>
        Find(bed) is { } found ? found.Watcher?.Describe(bed, _format) ?? new BedView { Bed = bed } : null;

    /// <summary>
    /// Gives the oximeter's rate for the bed's next reading to learn from. Call it each second while the clip has a
    /// number.
    /// </summary>
    public void Teach(string bed, double? oximeterBpm) => Find(bed)?.Calibrator.TeacherBpm = oximeterBpm;

    /// <summary>
    /// Begins a fresh round of calibration, which takes 88 taught seconds. Rounds also follow each other by themselves.
    /// </summary>
    public void StartCalibration(string bed) => Find(bed)?.Calibrator.StartRound();

    public CalibrationProgress Calibration(string bed) => Find(bed)?.Calibrator.Progress ?? default;

    /// <summary>The profile in use at a bed. It is another object after each adoption.</summary>
    public PulseProfile? Learnt(string bed) => Find(bed)?.Calibrator.Profile;

    /// <summary>Puts a stored profile back in use; null returns the bed to the defaults.</summary>
    public void Restore(string bed, PulseProfile? profile) => Find(bed)?.Calibrator.Profile = profile;

    private WardBed? Find(string id)
    {
        foreach (WardBed bed in _beds)
        {
            if (bed.Plan.Id == id || _options.AllFaces)
            {
                return bed;
            }
        }

        return null;
    }

    private BedReading Unseen(WardBed bed, long second)
    {
        bool isCameraLost = _clock.IsStale(second);
        VitalStatus reason =
            bed.IsPaused ? VitalStatus.Paused
            : isCameraLost ? VitalStatus.NoCamera
            : VitalStatus.Acquiring;
        Observation seen = Observation.OfSilence(bed.Plan.Id, second, reason);
        return bed.State.Take(seen with { IsPaused = bed.IsPaused, View = isCameraLost ? View.Lost : View.Clear });
    }

    private IZoneWatcher NewWatcher(WardBed bed, FrameFormat format)
    {
        Box zone = bed.Plan.Zone.In(format);
        if (_options.AllFaces)
        {
            return new CrowdWatcher(zone, _options, _detector);
        }

        if (bed.Plan.Site is Site.Skin or Site.Finger)
        {
            return new SkinWatcher(bed.Plan, zone, _options, bed.Calibrator, bed.State);
        }

        bed.Body ??= new BodyMonitor(zone, bed.Plan.OutlineIn(format), bed.State);
        PatientPulse? pulse =
            bed.Plan.Site == Site.Face
                ? new PatientPulse(zone, _options, _detector, bed.Calibrator, bed.Body, bed.State)
                : null;
        return new BedWatcher(bed.Plan.Id, zone, bed.State, bed.Body, pulse)
        {
            Postures = bed.Plan.OutlineIn(format) is { } outline
                ? new PostureWatcher(format, zone, outline, PoseFinder)
                : null,
        };
    }

    private sealed class WardBed(BedPlan plan)
    {
        public BedPlan Plan => plan;

        public IZoneWatcher? Watcher { get; set; }

        /// <summary>
        /// It outlasts a reset, so that a nurse who admits a patient is still known to have come in; and a pause, so
        /// that what was laid on the chest meanwhile is not taken for it.
        /// </summary>
        public BodyMonitor? Body { get; set; }

        public BedState State { get; } = new();

        public Calibrator Calibrator { get; private set; } = new();

        public bool IsPaused { get; set; }

        public void Pause()
        {
            IsPaused = true;
            Watcher = null;
        }

        public void Reset()
        {
            Calibrator = new Calibrator();
            Watcher = null;
        }

        public void ChangePatient(bool isAdmitted)
        {
            Reset();
            if (isAdmitted)
            {
                State.Admit();
            }
            else
            {
                State.Discharge();
            }

            Body?.ForgetPatient();
        }
    }
}
