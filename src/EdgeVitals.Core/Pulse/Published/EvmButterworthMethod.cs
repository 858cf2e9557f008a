using System.Numerics;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>evm-butterworth</c> (Trifunović 2014): red, a second-order Butterworth band-pass from 40 to 240 bpm, a Hann
/// window of 4 s, the FFT's peak, and that peak refined by correlating with tones 1 bpm apart.
/// </summary>
internal sealed class EvmButterworthMethod : SignalMethod
{
    private const double LowBpm = 40,
        HighBpm = 240,
        Seconds = 4;

    /// <summary>Half of what a window of 4 s resolves.</summary>
    private const int SearchBpm = 8;

    private readonly Periodogram _periodogram = new(Filters.SampleHz);

    protected override double? Extract(PulseWindow window, Span<float> signal)
    {
        Filters.ReadRelative(window, PulseWindow.Red, signal);
        Span<float> filtered = stackalloc float[signal.Length],
            recent = filtered[^(int)(Seconds * Filters.SampleHz)..];
        signal.CopyTo(filtered);
        Filters.ButterworthBandPass(filtered, LowBpm, HighBpm);

        double coarse = Math.Round(_periodogram.Peak(recent, Taper.Hann).Bpm);
        (double Bpm, double Match) best = (double.NaN, 0);
        for (double bpm = coarse - SearchBpm; bpm <= coarse + SearchBpm; bpm++)
        {
            Complex sum = 0;
            for (int i = 0; i < recent.Length; i++)
            {
                sum += Complex.FromPolarCoordinates(
                    recent[i] * Periodogram.Weight(Taper.Hann, i, recent.Length),
                    Math.Tau * bpm / 60 * i / Filters.SampleHz
                );
            }

            best = sum.Magnitude > best.Match ? (bpm, sum.Magnitude) : best;
        }

        return best.Bpm;
    }
}
