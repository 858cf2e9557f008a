using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Picks the channel to read a fingertip from. Lit from behind, a finger has no fixed colour signature, and any channel
/// may be clipped, so the choice goes to the one whose pulse band stands highest over the noise above that band.
/// </summary>
internal sealed class FingerChannel
{
    private const int BandStartBpm = 40,
        BandEndBpm = 180,
        NoiseStartBpm = 360,
        NoiseEndBpm = 480;

    /// <summary>The merit is averaged over a few seconds, so that the choice does not flap.</summary>
    private const double Rate = 0.25;

    private readonly double[] _merit = new double[3];

    public void Reset() => Array.Clear(_merit);

    public int Choose(FourSpectra spectra, Rgb level)
    {
        Vector4 band = default,
            noise = new(1e-20f);
        for (int bpm = BandStartBpm; bpm < NoiseEndBpm; bpm += FourSpectra.BinBpm)
        {
            // Weighting by the rate keeps a slow drift at the band's foot from winning.
            Vector4 power = spectra.Power(bpm / FourSpectra.BinBpm);
            band += bpm < BandEndBpm ? power * bpm : default;
            noise += bpm >= NoiseStartBpm ? power : default;
        }

        for (int channel = 0; channel < 3; channel++)
        {
            double merit = PulseWindow.IsClipped(level[channel]) ? 0 : Math.Log(1 + (band[channel] / noise[channel]));
            _merit[channel] = double.Lerp(_merit[channel], merit, Rate);
        }

        int best = PulseWindow.Green;
        for (int channel = 0; channel < 3; channel++)
        {
            best = _merit[channel] > _merit[best] ? channel : best;
        }

        return best;
    }
}
