using System.Numerics;

namespace EdgeVitals.Core.Signals;

/// <summary>The complex spectra of four signals, one in each lane of a vector.</summary>
internal sealed class FourSpectra
{
    /// <summary>A window of 8 s resolves 7.5 a minute, so a line is several bins wide.</summary>
    public const int BinBpm = 2;

    /// <summary>The bins run far past any heart's rate, because a codec's overtones give it away there.</summary>
    public const int Bins = 420;

    /// <summary>Below this bin the filters have left too little to judge.</summary>
    public const int LowestBin = 9;

    public Vector4[] Real { get; } = new Vector4[Bins];

    public Vector4[] Imaginary { get; } = new Vector4[Bins];

    public static int BinOf(double bpm) => (int)Math.Round(bpm / BinBpm);

    public Vector4 Power(int bin) => (Real[bin] * Real[bin]) + (Imaginary[bin] * Imaginary[bin]);

    /// <summary>The power of a weighted sum of the signals.</summary>
    public float Power(int bin, Vector4 mix)
    {
        float real = Vector4.Dot(Real[bin], mix),
            imaginary = Vector4.Dot(Imaginary[bin], mix);
        return (real * real) + (imaginary * imaginary);
    }

    /// <summary>
    /// The top of the highest line of a mix within a reach of a rate, between the bins; NaN if there is only a slope.
    /// </summary>
    public double PeakNear(double bpm, double reachBpm, Vector4 mix)
    {
        int first = Math.Max(LowestBin, BinOf(bpm - reachBpm)),
            top = first;
        for (int bin = first; bin <= BinOf(bpm + reachBpm); bin++)
        {
            top = Power(bin, mix) > Power(top, mix) ? bin : top;
        }

        float left = MathF.Sqrt(Power(top - 1, mix));
        float middle = MathF.Sqrt(Power(top, mix)),
            right = MathF.Sqrt(Power(top + 1, mix));
        bool isPeak = middle > left && middle >= right;
        return isPeak ? BinBpm * (top + (0.5 * (left - right) / (left - (2 * middle) + right))) : double.NaN;
    }

    public void Clear()
    {
        Array.Clear(Real);
        Array.Clear(Imaginary);
    }
}
