namespace EdgeVitals.Core.Pulse;

/// <summary>
/// The plain chain (Chambino 2013): the mean green of the magnified box, detrended, and the peak of its spectrum.
/// </summary>
internal sealed class EvmGreenMethod : SignalMethod
{
    protected override bool IsMagnified => true;

    protected override double? Extract(PulseWindow window, Span<float> signal)
    {
        Span<float> weights = stackalloc float[window.CellCount];
        window.PlainWeights(weights);
        window.CopyMagnified(PulseWindow.Green, weights, signal);
        return null;
    }
}
