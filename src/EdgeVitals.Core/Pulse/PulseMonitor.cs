using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse.Judging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// One person's pulse: colours in with every frame, and once a second a rate or the reason for having none.
/// </summary>
internal sealed class PulseMonitor(Site site, int gridSide, string methodName, Calibrator? calibrator = null)
{
    /// <summary>
    /// The shortest window that is analysed. It leaves a second or two to find the face, for a first number within 9 s.
    /// </summary>
    private const double FirstWindowSeconds = 6.5;

    /// <summary>Silence counts as acquiring for this many windows, and as a weak signal after them.</summary>
    private const int AcquiringSeconds = 10;

    /// <summary>Skin darker than this, of 255, is the reason for a silence.</summary>
    private const float DimLevel = 20;

    /// <summary>So is band-passed motion of more than this many face widths.</summary>
    private const double RestlessMotion = 0.01;

    private readonly IPulseMethod _method = PulseMethods.Create(methodName);
    private readonly PulseJudge _judge = new();
    private readonly BreathingEcho _echo = new();
    private readonly FramePace _pace = new(PulseWindow.Band.MaxBpm);
    private readonly float[] _cells = new float[3 * gridSide * gridSide],
        _patches = new float[3 * PulseWindow.Patches];
    private readonly FrameChange _change = new(gridSide * gridSide);
    private SkinSpectra? _spectra;
    private int _analysed,
        _analysedLength;

    public PulseWindow Window { get; } = new(site, gridSide);

    /// <summary>Whether the window is long enough to be analysed.</summary>
    public bool IsReady => Window.Length >= FirstWindowSeconds * PulseWindow.Band.SampleHz;

    /// <param name="cells">Every cell's red, then green, then blue.</param>
    /// <param name="patches">The same for the patches around the skin; empty if there is no picture.</param>
    /// <param name="motion">Where the skin is; empty if there is no picture.</param>
    public void Push(
        double timeSeconds,
        ReadOnlySpan<float> cells,
        ReadOnlySpan<float> patches,
        ReadOnlySpan<float> motion
    )
    {
        if (!_pace.Continues(timeSeconds))
        {
            Restart();
        }

        ToLogs(cells, patches);
        _change.Add(_cells, Window.Coverage);
        if (_change.IsStep)
        {
            Window.Cells.Splice(_cells);
            Window.Surroundings.Splice(_patches);
        }

        Window.Cells.Add(timeSeconds, _cells);
        if (!motion.IsEmpty)
        {
            Window.Surroundings.Add(timeSeconds, _patches);
            Window.Motion.Add(timeSeconds, motion);
            Window.Churn.Add(timeSeconds, [_change.Churn]);
        }
    }

    /// <summary>
    /// The grid or the patches have been moved: this is how the frame that was just pushed reads from their new places.
    /// </summary>
    public void Splice(ReadOnlySpan<float> cells, ReadOnlySpan<float> patches)
    {
        ToLogs(cells, patches);
        Window.Cells.Splice(_cells);
        Window.Surroundings.Splice(_patches);
        _change.Splice(_cells);
    }

    public void Restart()
    {
        Window.Cells.Clear();
        Window.Surroundings.Clear();
        Window.Motion.Clear();
        Window.Churn.Clear();
        _change.Reset();
        _method.Reset();
        _judge.Reset();
        _analysed = 0;
    }

    /// <summary>Call once a second.</summary>
    /// <param name="breathingBpm">The same person's, if it is known.</param>
    public Vital Read(double? breathingBpm = null)
    {
        if (!IsReady)
        {
            return Vital.Silent(Window.Length > 0 ? Reason() : VitalStatus.Acquiring);
        }

        SkinSpectra spectra = Analyse();
        double proposedBpm = _method.Propose(_judge.Weigh(Window, spectra));
        bool isBreathing = _echo.Explains(proposedBpm, breathingBpm, Window, spectra);
        bool canBePulse =
            _pace.IsFastEnough && !isBreathing && !spectra.Interference.RocksAt(proposedBpm, spectra.Transform);
        (double? bpm, double confidence) = _judge.Decide(canBePulse ? proposedBpm : double.NaN);
        _method.Follow(Window, bpm);
        if (_method is AutoMethod && site != Site.Finger)
        {
            calibrator?.Learn(Window, spectra.Mixes, bpm);
        }

        return bpm is { } rate ? Vital.Measured(rate, confidence) : Vital.Silent(Reason(), confidence);
    }

    /// <summary>The first half of <see cref="Read"/>: the spectra, not yet judged. Training stops here.</summary>
    public SkinSpectra Analyse()
    {
        _analysed = Math.Min(_analysed + 1, AcquiringSeconds + 1);
        _analysedLength = Window.Length;
        Window.FramesPerSecond = _pace.FramesPerSecond;
        (_method as AutoMethod)?.Profile = calibrator?.Profile;
        _spectra = _method.Analyse(Window);
        return _spectra;
    }

    public BedView Describe(BedView view)
    {
        view = Window.Length > 0 ? view with { Brightness = Window.MeanColour().Luma } : view;
        if (_analysed == 0 || _spectra is null)
        {
            return view;
        }

        float[] signal = new float[_analysedLength];
        _method.CopySignal(signal);
        int first = (int)PulseWindow.Band.MinBpm,
            count = (int)PulseWindow.Band.MaxBpm - first + 1;
        float[] spectrum = [.. Enumerable.Range(first, count).Select(PowerAt)];

        // More blood means less light, so the sign is turned to draw a beat as a rise. The mean of three takes out the
        // sensor's noise.
        float[] waveform =
        [
            .. signal.Select(
                (value, i) => -(signal[Math.Max(0, i - 1)] + value + signal[Math.Min(signal.Length - 1, i + 1)])
            ),
        ];
        Vectors.Scale(waveform, 1 / (waveform.Max(Math.Abs) + 1e-12f));
        Vectors.Scale(spectrum, 1 / (spectrum.Max() + 1e-24f));
        (double flicker, double flickerBpm) = _spectra.Interference.Room.Flicker;
        return view with
        {
            Waveform = waveform,
            WaveformHz = PulseWindow.Band.SampleHz,
            BeatSeconds = [.. _method.BeatSeconds],
            Spectrum = spectrum,
            SpectrumStartBpm = first,
            Flicker = flicker > 0 ? flicker / _spectra.Transform.Gain(flickerBpm) : 0,
            FlickerBpm = flickerBpm,
        };
    }

    private float PowerAt(int bpm) =>
        (_method.Power(bpm / FourSpectra.BinBpm) + _method.Power((bpm + 1) / FourSpectra.BinBpm)) / 2;

    private VitalStatus Reason()
    {
        Rgb colour = Window.MeanColour();
        if (Math.Max(colour.R, Math.Max(colour.G, colour.B)) < DimLevel)
        {
            return VitalStatus.LowLight;
        }

        double motion = 0;
        for (int i = 0; i < Window.Motion.Count; i++)
        {
            motion += Vectors.Dot(Window.Motion[i], Window.Motion[i]) / Window.Motion.Count;
        }

        return _analysed > 0 && motion > RestlessMotion * RestlessMotion ? VitalStatus.Motion
            : _analysed <= AcquiringSeconds || _judge.IsConfirmingJump ? VitalStatus.Acquiring
            : VitalStatus.WeakSignal;
    }

    private void ToLogs(ReadOnlySpan<float> cells, ReadOnlySpan<float> patches)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            _cells[i] = PulseWindow.ToLog(cells[i]);
        }

        for (int i = 0; i < patches.Length; i++)
        {
            _patches[i] = PulseWindow.ToLog(patches[i]);
        }
    }
}
