using System.Numerics;
using System.Runtime.Intrinsics;

namespace EdgeVitals.Core.Signals;

/// <summary>Four power spectra as logarithms, and how far each bin stands over the smooth floor around it.</summary>
internal sealed class LineHeights
{
    /// <summary>Keeps rounding errors in a signal that does not change from counting as lines.</summary>
    private const float LeastPower = 1e-12f;

    /// <summary>
    /// The floor is two running means of this many bins to each side: together, a bell with a deviation of 22 a minute.
    /// </summary>
    private const int FloorRadius = 13;

    /// <summary>The caller fills this, and then calls <see cref="Measure"/>.</summary>
    public Vector4[] Power { get; } = new Vector4[FourSpectra.Bins];

    public Vector4[] LogPower { get; } = new Vector4[FourSpectra.Bins];

    public Vector4[] LogFloor { get; } = new Vector4[FourSpectra.Bins];

    /// <summary>About the logarithm of one plus the power over the floor, less one: 0 for noise, on average.</summary>
    public Vector4[] Height { get; } = new Vector4[FourSpectra.Bins];

    /// <summary>The natural logarithm of a power, to within 0.01, from the bits of the number.</summary>
    public static Vector4 Log(Vector4 power)
    {
        const int Fraction = (1 << 23) - 1,
            One = 127 << 23;
        Vector128<int> bits = (power + new Vector4(LeastPower)).AsVector128().AsInt32();
        Vector128<float> exponent = Vector128.ConvertToSingle((bits - Vector128.Create(One)) >> 23);
        Vector128<float> excess =
            ((bits & Vector128.Create(Fraction)) | Vector128.Create(One)).AsSingle() - Vector128<float>.One;
        return ((exponent + (excess * (Vector128.Create(1.3466f) - (excess * 0.3466f)))) * 0.693147f).AsVector4();
    }

    /// <summary>
    /// A height from a logarithm of power over a floor. Dips under the floor mean nothing, so they are flattened.
    /// </summary>
    public static Vector4 Soften(Vector4 logRatio) =>
        ((logRatio + Vector4.SquareRoot((logRatio * logRatio) + new Vector4(2))) * 0.5f) - Vector4.One;

    public void Measure()
    {
        for (int bin = 0; bin < FourSpectra.Bins; bin++)
        {
            LogPower[bin] = Log(Power[bin]);
        }

        RunningMean(LogPower, Height);
        RunningMean(Height, LogFloor);
        for (int bin = FourSpectra.LowestBin; bin < FourSpectra.Bins; bin++)
        {
            Height[bin] = Soften(LogPower[bin] - LogFloor[bin]);
        }
    }

    private static void RunningMean(Vector4[] values, Vector4[] means)
    {
        Vector4 sum = default;
        int from = FourSpectra.LowestBin,
            to = from;
        for (int bin = from; bin < values.Length; bin++)
        {
            for (; to <= Math.Min(bin + FloorRadius, values.Length - 1); to++)
            {
                sum += values[to];
            }

            if (from < bin - FloorRadius)
            {
                sum -= values[from++];
            }

            means[bin] = sum / (to - from);
        }
    }
}
