using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Learns a <see cref="PulseProfile"/> with an oximeter's rate as the teacher. Each round learns, waits until no sample
/// that it learnt from is left in the window, and then tries the result beside what is in use. Only a profile that wins
/// that trial is adopted.
/// </summary>
internal sealed class Calibrator
{
    private const int LearnSeconds = 50,
        RestSeconds = 8,
        TrialSeconds = 30,
        RoundSeconds = LearnSeconds + RestSeconds + TrialSeconds;

    /// <summary>
    /// While learning, the colour found so far is put to use this often, so that the cells are judged in the right mix.
    /// </summary>
    private const int RefineSeconds = 10;

    /// <summary>
    /// A round starts again after this many calls without a teacher: the clip may come back on someone else.
    /// </summary>
    private const int MaxUntaughtSeconds = 20;

    /// <summary>
    /// In a trial the pulse counts as seen when it has this signal-to-noise ratio and its peak is this near the
    /// teacher's rate.
    /// </summary>
    private const double SeenSnr = 3,
        SeenBpm = 3;

    /// <summary>
    /// To win, a profile must see the pulse in this share of the trial, and raise the mean log signal-to-noise ratio by
    /// this much.
    /// </summary>
    private const double SeenShare = 0.6,
        Margin = 0.15;

    private const double PeakReachBpm = 10;

    /// <summary>
    /// A camera that is sure of a rate further from the teacher's than both of these is looking at another person.
    /// </summary>
    private const double OtherPersonBpm = 10,
        OtherPersonShare = 0.1;

    /// <summary>Made when first needed: most beds never meet an oximeter.</summary>
    private Student? _student;
    private int _second,
        _untaught,
        _seen,
        _rounds;
    private double _advantage;
    private CalibrationOutcome? _outcome;

    public PulseProfile? Profile { get; set; }

    /// <summary>The oximeter's rate for the coming second.</summary>
    public double? TeacherBpm { get; set; }

    public CalibrationProgress Progress => new((double)_second / RoundSeconds, _rounds, _outcome);

    public void StartRound()
    {
        _second = 0;
        _seen = 0;
        _advantage = 0;
    }

    /// <param name="inUse">This second's spectra from the method as it stands.</param>
    /// <param name="cameraBpm">What that method published.</param>
    public void Learn(PulseWindow window, ColourMixes inUse, double? cameraBpm)
    {
        if (TeacherBpm is not { } teacher || teacher < PulseWindow.Band.MinBpm || teacher > PulseWindow.Band.MaxBpm)
        {
            _untaught = Math.Min(_untaught + 1, MaxUntaughtSeconds);
            _second = _untaught == MaxUntaughtSeconds ? 0 : _second;
            return;
        }

        int bin = FourSpectra.BinOf(teacher);
        _untaught = 0;
        _student ??= new Student();
        if (_second++ == 0)
        {
            _student.Start();
            _seen = 0;
            _advantage = 0;
        }

        ColourMixes tried = _student.Method.Analyse(window).Mixes;
        bool contradicted =
            Math.Abs((cameraBpm ?? teacher) - teacher) > Math.Max(OtherPersonBpm, OtherPersonShare * teacher);
        if (_second <= LearnSeconds && !contradicted)
        {
            _student.Learn(window, tried, teacher);
        }

        if (_second <= LearnSeconds && _second % RefineSeconds == 0)
        {
            _student.Conclude(window, withCells: _second == LearnSeconds);
        }
        else if (_second > LearnSeconds + RestSeconds)
        {
            bool isSeen =
                tried.Snr(bin) >= SeenSnr && Math.Abs(tried.PeakNear(teacher, PeakReachBpm) - teacher) <= SeenBpm;
            _seen += isSeen && !contradicted ? 1 : 0;
            _advantage += Math.Log((1 + tried.Snr(bin)) / (1 + inUse.Snr(bin))) / TrialSeconds;
        }

        if (_second == RoundSeconds)
        {
            _outcome =
                _seen < SeenShare * TrialSeconds ? CalibrationOutcome.PulseNotSeen
                : _advantage < Margin ? CalibrationOutcome.NoBetter
                : CalibrationOutcome.Adopted;
            Profile = _outcome == CalibrationOutcome.Adopted ? _student.Method.Profile : Profile;
            _rounds = _rounds + 1;
            _second = 0;
        }
    }

    /// <summary>
    /// A second copy of the method, on which a profile is built and tried without touching the readings.
    /// </summary>
    private sealed class Student
    {
        private readonly CellMap _map = new(PulseProfile.GridSide);
        private Covariance _colour;

        public AutoMethod Method { get; } = new();

        public void Start()
        {
            Method.Profile = null;
            _colour = default;
            _map.Clear();
            Method.Reset();
        }

        public void Learn(PulseWindow window, ColourMixes mixes, double bpm)
        {
            // Each window counts about equally, so that one burst of movement cannot set the colour.
            int bin = FourSpectra.BinOf(bpm);
            Covariance line = mixes.Line(bin),
                noise = mixes.Noise(bin);
            _colour += (line - noise) * (1 / (line.Trace + noise.Trace + 1e-24));
            _map.Learn(window, bpm, mixes.Best(bin), Method.Weights, keep: 1);
        }

        public void Conclude(PulseWindow window, bool withCells)
        {
            // The strongest direction of colour, by power iteration; the shift keeps negative directions from winning.
            Covariance shifted =
                _colour
                + Covariance.AnyColour(Math.Abs(_colour.Rr) + Math.Abs(_colour.Gg) + Math.Abs(_colour.Bb) + 1e-12);
            var signature = new Rgb(1, 1, 1);
            for (int step = 0; step < 60; step++)
            {
                signature = shifted.Times(signature);
                signature *=
                    1 / Math.Max(Math.Abs(signature.R), Math.Max(Math.Abs(signature.G), Math.Abs(signature.B)));
            }

            float[] gains = [.. Enumerable.Repeat(1f, window.CellCount)];
            if (withCells)
            {
                _map.CopyGains(window.Coverage, gains);
            }

            Method.Profile = PulseProfile.FromPicture(signature, gains, window.AngleRadians);
        }
    }
}
