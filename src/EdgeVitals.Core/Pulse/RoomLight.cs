using System.Numerics;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// The rhythms of the room around the skin: a television, aliased mains, a codec. What most patches share is taken for
/// light, so a bare arm or a moving blanket is not.
/// </summary>
internal sealed class RoomLight
{
    private const int MinPatches = 3;

    /// <summary>
    /// Light may change on the skin up to this many times as much as in the room. The limit also protects a pulse that
    /// leaks into the room.
    /// </summary>
    private const float MaxGain = 4;

    /// <summary>
    /// A median of n patches has about 2/n of their noise. Light is shared where it has twice that, taking the floor as
    /// 0.56 of the mean.
    /// </summary>
    private const float SharedMargin = 7;

    /// <summary>A line of flicker has at least this many times the power of its floor.</summary>
    private const float FlickerOverFloor = 8;

    private static readonly int FirstBin = FourSpectra.BinOf(PulseWindow.Band.MinBpm);
    private static readonly int LastBin = FourSpectra.BinOf(PulseWindow.Band.MaxBpm);

    private readonly FourSpectra _whole = new(),
        _late = new(),
        _own = new();
    private readonly float[] _patchPower = new float[PulseWindow.Patches * FourSpectra.Bins];
    private int _patchCount;

    public bool IsInView => _patchCount >= MinPatches;

    /// <summary>
    /// In the first lane, the green that the patches share. In the second, what a typical patch shows besides: noise,
    /// and rhythms out of step.
    /// </summary>
    public LineHeights Lines { get; } = new();

    /// <summary>
    /// The strongest rhythm in the shared light, within the pulse's band: the height of its line, and its rate.
    /// </summary>
    public (double Height, double Bpm) Flicker
    {
        get
        {
            int best = FirstBin;
            for (int bin = FirstBin; bin <= LastBin; bin++)
            {
                best = Excess(bin) > Excess(best) ? bin : best;
            }

            if (!IsInView || Excess(best) <= 0)
            {
                return (0, 0);
            }

            double bpm = best * FourSpectra.BinBpm,
                peak = _whole.PeakNear(bpm, FourSpectra.BinBpm, Vector4.UnitY);
            return (Math.Sqrt(Lines.Power[best].X), double.IsNaN(peak) ? bpm : peak);

            float Excess(int bin) => Lines.Power[bin].X - (FlickerOverFloor * MathF.Exp(Lines.LogFloor[bin].X));
        }
    }

    public void Read(PulseWindow window, WindowTransform transform)
    {
        Span<int> patches = stackalloc int[PulseWindow.Patches];
        _patchCount = 0;
        for (int patch = 0; patch < PulseWindow.Patches; patch++)
        {
            float green = PulseWindow.FromLog(window.Surroundings.Level[PulseWindow.Patches + patch]);
            if (window.PatchIsClear[patch] && !PulseWindow.IsClipped(green))
            {
                patches[_patchCount++] = patch;
            }
        }

        if (IsInView)
        {
            Span<Vector4> shared = stackalloc Vector4[window.Length];
            ReadShared(window, patches[.._patchCount], shared);
            ReadOwn(window, transform, patches[.._patchCount], shared);
            transform.Detrend(shared);
            transform.Transform(shared, _whole);
            transform.TransformLate(shared, _late);
            MeasureLines();
        }
    }

    /// <summary>Takes the shared light out of the skin's spectra.</summary>
    public void Cancel(FourSpectra whole, FourSpectra late)
    {
        if (!IsInView)
        {
            return;
        }

        // Where the shared light is only what is left of the patches' own noise, cancelling would add that noise to the
        // skin.
        Span<float> shares = stackalloc float[FourSpectra.Bins];
        Vector4 inStep = default,
            power = new(1e-20f);
        for (int bin = FourSpectra.LowestBin; bin < FourSpectra.Bins; bin++)
        {
            float noise = SharedMargin * MathF.Exp(Lines.LogFloor[bin].Y) / _patchCount;
            shares[bin] = Math.Max(0, 1 - (noise / ((Vector4.Sum(_whole.Power(bin)) / 3) + 1e-20f)));
            if (bin >= FirstBin && bin <= LastBin)
            {
                Vector4 product = (whole.Real[bin] * _whole.Real[bin]) + (whole.Imaginary[bin] * _whole.Imaginary[bin]);
                inStep += product * shares[bin];
                power += _whole.Power(bin) * shares[bin] * shares[bin];
            }
        }

        Vector4 gain = Vector4.Clamp(inStep / power, Vector4.Zero, new Vector4(MaxGain));
        for (int bin = FourSpectra.LowestBin; bin < FourSpectra.Bins; bin++)
        {
            Vector4 amount = gain * shares[bin];
            whole.Real[bin] -= _whole.Real[bin] * amount;
            whole.Imaginary[bin] -= _whole.Imaginary[bin] * amount;
            late.Real[bin] -= _late.Real[bin] * amount;
            late.Imaginary[bin] -= _late.Imaginary[bin] * amount;
        }
    }

    private static void ReadShared(PulseWindow window, ReadOnlySpan<int> patches, Span<Vector4> shared)
    {
        Span<Vector4> across = stackalloc Vector4[patches.Length];
        for (int i = 0; i < shared.Length; i++)
        {
            ReadOnlySpan<float> sample = window.Surroundings[i];
            for (int k = 0; k < patches.Length; k++)
            {
                int red = patches[k];
                across[k] = new Vector4(
                    sample[red],
                    sample[red + PulseWindow.Patches],
                    sample[red + (2 * PulseWindow.Patches)],
                    0
                );
            }

            shared[i] = Quantile.Median(across);
        }
    }

    /// <summary>The power of each patch's green less the shared green, four patches at a time.</summary>
    private void ReadOwn(
        PulseWindow window,
        WindowTransform transform,
        ReadOnlySpan<int> patches,
        ReadOnlySpan<Vector4> shared
    )
    {
        Span<Vector4> own = stackalloc Vector4[shared.Length];
        for (int first = 0; first < PulseWindow.Patches; first += 4)
        {
            for (int i = 0; i < own.Length; i++)
            {
                own[i] =
                    new Vector4(window.Surroundings[i][(PulseWindow.Patches + first)..]) - new Vector4(shared[i].Y);
            }

            transform.Detrend(own);
            transform.Transform(own, _own);
            for (int k = 0; k < patches.Length; k++)
            {
                int lane = patches[k] - first;
                for (int bin = 0; bin < FourSpectra.Bins && lane is >= 0 and < 4; bin++)
                {
                    _patchPower[(k * FourSpectra.Bins) + bin] = _own.Power(bin)[lane];
                }
            }
        }
    }

    private void MeasureLines()
    {
        Span<Vector4> across = stackalloc Vector4[_patchCount];
        for (int bin = 0; bin < FourSpectra.Bins; bin += 4)
        {
            for (int k = 0; k < across.Length; k++)
            {
                across[k] = new Vector4(_patchPower.AsSpan((k * FourSpectra.Bins) + bin));
            }

            Vector4 typical = Quantile.Median(across);
            for (int lane = 0; lane < 4; lane++)
            {
                Lines.Power[bin + lane] = new Vector4(_whole.Power(bin + lane).Y, typical[lane], 0, 0);
            }
        }

        Lines.Measure();
    }
}
