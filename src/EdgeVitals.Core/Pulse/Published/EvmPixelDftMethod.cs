namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>evm-pixel-dft</c>: each cell's green over 5 s, mean removed, Hamming window, DFT peak; then the mean of the
/// middle third of the cells' rates.
/// </summary>
internal sealed class EvmPixelDftMethod : CellMethod
{
    private const double Seconds = 5;

    private readonly Periodogram _periodogram = new(Filters.SampleHz);

    protected override double Vote(PulseWindow window, ReadOnlySpan<int> cells, ReadOnlySpan<float> mean)
    {
        Span<float> signal = stackalloc float[window.Length],
            recent = signal[^(int)(Seconds * Filters.SampleHz)..];
        Span<double> rates = stackalloc double[cells.Length];
        int count = 0;
        foreach (int cell in cells)
        {
            ReadCell(window, cell, signal);
            Filters.RemoveMean(recent);
            rates[count] = _periodogram.Peak(recent, Taper.Hamming).Bpm;
            count += double.IsNaN(rates[count]) ? 0 : 1;
        }

        return Peaks.MiddleThirdMean(rates[..count]);
    }
}
