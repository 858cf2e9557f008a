using System.Numerics;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>The power and its centre over any stretch of four spectra, from running sums.</summary>
internal sealed class PowerSums
{
    /// <summary>
    /// Element i sums the bins from i up. Power falls with the rate, so sums from the top keep their precision.
    /// </summary>
    private readonly Vector4[] _power = new Vector4[FourSpectra.Bins + 1],
        _moment = new Vector4[FourSpectra.Bins + 1];

    public void Read(Vector4[] power)
    {
        for (int bin = FourSpectra.Bins - 1; bin >= 0; bin--)
        {
            _power[bin] = _power[bin + 1] + power[bin];
            _moment[bin] = _moment[bin + 1] + (power[bin] * bin);
        }
    }

    /// <summary>
    /// The logarithm of the mean power within a share of a bin, over that in the stretches as wide to each side.
    /// </summary>
    public Vector4 Hump(int bin, float share)
    {
        int near = Reach(bin, share),
            far = Reach(bin, 2 * share) + 1;
        Vector4 inside = Sum(_power, bin, near),
            beside = Vector4.MaxNative(Sum(_power, bin, far) - inside, inside * 1e-4f);
        return LineHeights.Log(inside / ((2 * near) + 1)) - LineHeights.Log(beside / (2 * (far - near)));
    }

    /// <summary>
    /// Where the centre of the power within a share of a bin lies, from -1 at the lower end to 1 at the upper.
    /// </summary>
    public Vector4 Centre(int bin, float share)
    {
        int reach = Reach(bin, share);
        Vector4 power = Sum(_power, bin, reach);
        Vector4 centre = (Sum(_moment, bin, reach) - (power * bin)) / ((power + new Vector4(1e-12f)) * reach);
        return Vector4.ClampNative(centre, -Vector4.One, Vector4.One);
    }

    private static int Reach(int bin, float share) => (int)((bin * share) + 0.5f);

    private static Vector4 Sum(Vector4[] sums, int bin, int reach) => sums[bin - reach] - sums[bin + reach + 1];
}
