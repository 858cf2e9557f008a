using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// A method that reduces the window to one signal and, if it likes, a rate of its own. It is judged on the plain mean
/// of the patch. Without a rate of its own it offers its spectrum's peak, provided that it finds the judge's line and
/// no far higher one.
/// </summary>
internal abstract class SignalMethod : IPulseMethod
{
    /// <summary>
    /// How far from the judge's rate a peak is looked for, and how far from it or its harmonics a rival must lie.
    /// </summary>
    private const double SameLineBpm = 6,
        OtherLineBpm = 12;

    /// <summary>A method has lost the pulse when another rate has this many times its power.</summary>
    private const float RivalPower = 2;

    private readonly SkinSpectra _skin = new();
    private readonly FourSpectra _own = new();
    private readonly float[] _signal = new float[RateBand.WindowSamples];
    private readonly Magnification.EvmGdownIir _filter = new(
        1,
        PulseWindow.Band.PassHz.Low,
        PulseWindow.Band.PassHz.High
    );
    private double? _ownBpm;

    public virtual IReadOnlyList<double> BeatSeconds => [];

    /// <summary>
    /// Whether <see cref="Extract"/> builds its signal from the magnified band, not from unfiltered colours.
    /// </summary>
    protected virtual bool IsMagnified => false;

    public SkinSpectra Analyse(PulseWindow window)
    {
        Span<float> signal = _signal.AsSpan(0, window.Length),
            weights = stackalloc float[window.CellCount];
        window.PlainWeights(weights);
        _skin.Read(window, weights, learntColour: null);
        _ownBpm = Extract(window, signal);
        if (!float.IsFinite(Vectors.Sum(signal)))
        {
            signal.Clear();
        }

        if (!IsMagnified)
        {
            BandPass(signal);
        }

        TransformOwn(signal);
        return _skin;
    }

    public double Propose(double likeliestBpm)
    {
        if (_ownBpm is { } own)
        {
            return own;
        }

        double peak = _own.PeakNear(likeliestBpm, SameLineBpm, Vector4.UnitX);
        return double.IsNaN(peak) || HasRival(peak) ? double.NaN : peak;
    }

    public void Reset() => _skin.Reset();

    public void CopySignal(Span<float> signal) => _signal.AsSpan(0, signal.Length).CopyTo(signal);

    public float Power(int bin) => _own.Power(bin).X;

    /// <summary>
    /// Fills <paramref name="signal"/> with the method's mix of cells and channels, at the window's sample rate and on
    /// a scale near that of relative change or larger. Hand it over before any band-pass of the method's own.
    /// </summary>
    /// <returns>The method's own rate, NaN if it found none, or null to take the spectrum's peak.</returns>
    protected abstract double? Extract(PulseWindow window, Span<float> signal);

    private bool HasRival(double bpm)
    {
        double limit = RivalPower * Power(FourSpectra.BinOf(bpm));
        for (int other = (int)PulseWindow.Band.MinBpm; other <= PulseWindow.Band.MaxBpm; other += FourSpectra.BinBpm)
        {
            double fromHarmonic = Math.Abs(other - (bpm * Math.Max(1, Math.Round(other / bpm))));
            if (fromHarmonic > OtherLineBpm && Power(FourSpectra.BinOf(other)) > limit)
            {
                return true;
            }
        }

        return false;
    }

    private void TransformOwn(Span<float> signal)
    {
        Span<Vector4> lanes = stackalloc Vector4[signal.Length];
        for (int i = 0; i < signal.Length; i++)
        {
            lanes[i].X = signal[i];
        }

        _skin.Transform.Detrend(lanes);
        _skin.Transform.Transform(lanes, _own);
        for (int i = 0; i < signal.Length; i++)
        {
            signal[i] = lanes[i].X;
        }
    }

    private void BandPass(Span<float> signal)
    {
        _filter.Start([Vectors.Sum(signal[..(int)PulseWindow.Band.SampleHz]) / (float)PulseWindow.Band.SampleHz]);
        for (int i = 0; i < signal.Length; i++)
        {
            _filter.Step([signal[i]], 1 / PulseWindow.Band.SampleHz, signal.Slice(i, 1));
        }
    }
}
