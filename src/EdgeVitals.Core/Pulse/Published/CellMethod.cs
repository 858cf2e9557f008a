namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// A method in which each cell of the magnified grid has a vote. The evidence for its rate is the patch's mean green.
/// </summary>
internal abstract class CellMethod : SignalMethod
{
    protected sealed override bool IsMagnified => true;

    protected static void ReadCell(PulseWindow window, int cell, Span<float> signal) =>
        window.Cells.CopyTo((PulseWindow.Green * window.CellCount) + cell, signal);

    protected sealed override double? Extract(PulseWindow window, Span<float> signal)
    {
        Span<float> weights = stackalloc float[window.CellCount];
        window.PlainWeights(weights);
        window.CopyMagnified(PulseWindow.Green, weights, signal);

        Span<int> cells = stackalloc int[window.CellCount];
        int count = 0;
        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[count] = cell;
            count += window.Coverage[cell] >= 0.5f ? 1 : 0;
        }

        return Vote(window, cells[..count], signal);
    }

    /// <param name="cells">Those that lie mostly in the patch.</param>
    /// <returns>The rate, or NaN.</returns>
    protected abstract double Vote(PulseWindow window, ReadOnlySpan<int> cells, ReadOnlySpan<float> mean);
}
