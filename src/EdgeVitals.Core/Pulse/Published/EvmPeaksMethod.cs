namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>evm-peaks</c> (Rubinstein 2014): band-pass each cell and find its peaks; a beat's time is the mean of the middle
/// third of the cells' times, and the rate follows from the intervals. The window of 15 frames is taken as half a
/// second, at any frame rate.
/// </summary>
internal sealed class EvmPeaksMethod : CellMethod
{
    /// <summary>
    /// The band lies this far to either side of the mean's strongest rate: one cell is too noisy for peaks in the whole
    /// band.
    /// </summary>
    private const double HalfBandHz = 0.3;

    /// <summary>A peak is the highest sample within a quarter of a second to either side.</summary>
    private const int Reach = 7;

    private const int Taps = 91,
        MaxBeats = 40;

    private readonly Periodogram _periodogram = new(Filters.SampleHz);
    private double[] _times = [];

    protected override double Vote(PulseWindow window, ReadOnlySpan<int> cells, ReadOnlySpan<float> mean)
    {
        double hertz = _periodogram.Peak(mean, Taper.Hamming).Bpm / 60;
        if (double.IsNaN(hertz))
        {
            return double.NaN;
        }

        Span<float> taps = stackalloc float[Taps],
            signal = stackalloc float[mean.Length];
        Filters.HammingBandPass(hertz - HalfBandHz, hertz + HalfBandHz, taps);

        // The mean's peaks say which of the cells' peaks belong to one beat.
        Span<double> beats = stackalloc double[MaxBeats],
            peaks = stackalloc double[MaxBeats];
        mean.CopyTo(signal);
        beats = beats[..FindPeaks(signal, taps, beats)];
        Span<int> votes = stackalloc int[beats.Length];
        _times = _times.Length < MaxBeats * cells.Length ? new double[MaxBeats * cells.Length] : _times;
        foreach (int cell in cells)
        {
            ReadCell(window, cell, signal);
            foreach (double peak in peaks[..FindPeaks(signal, taps, peaks)])
            {
                for (int beat = 0; beat < beats.Length; beat++)
                {
                    if (Math.Abs(peak - beats[beat]) < Filters.SampleHz / hertz / 2 && votes[beat] < cells.Length)
                    {
                        _times[(beat * cells.Length) + votes[beat]++] = peak;
                    }
                }
            }
        }

        for (int beat = 0; beat < beats.Length; beat++)
        {
            beats[beat] = Peaks.MiddleThirdMean(_times.AsSpan(beat * cells.Length, votes[beat]));
        }

        return beats.IsEmpty ? double.NaN : Peaks.Rate(beats.Length, beats[0], beats[^1]);
    }

    private static int FindPeaks(Span<float> signal, ReadOnlySpan<float> taps, Span<double> peaks)
    {
        Filters.Convolve(signal, taps);
        int count = 0;
        for (int i = Reach; i < signal.Length - Reach; i++)
        {
            int near = i - Reach;
            while (near <= i + Reach && (near == i || signal[near] < signal[i]))
            {
                near++;
            }

            if (near > i + Reach)
            {
                peaks[count++] = Peaks.Place(signal, i);
            }
        }

        return count;
    }
}
