using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// What calibration learns about a bed: the colour of the pulse there, and where on the face it shows. It never
/// corrects a rate.
/// </summary>
public sealed class PulseProfile
{
    public const int GridSide = SkinSampler.GridSide;

    /// <summary>Every cell keeps this much weight, in case a dressing comes off.</summary>
    private const float LeastGain = 0.1f;

    private readonly float[] _gains;

    /// <exception cref="ArgumentException">The values could not have been learnt.</exception>
    public PulseProfile(Rgb signature, IEnumerable<float> cellGains)
    {
        Signature = signature;
        _gains = [.. cellGains];
        float size = Math.Abs(signature.R) + Math.Abs(signature.G) + Math.Abs(signature.B);
        if (
            size is not (> 0.01f and < 100)
            || _gains.Length != GridSide * GridSide
            || !_gains.All(gain => gain is >= 0 and < 100)
        )
        {
            throw new ArgumentException($"A profile needs a colour and {GridSide * GridSide} gains from 0 to 100.");
        }
    }

    /// <summary>The pulse's relative size in each channel.</summary>
    public Rgb Signature { get; }

    /// <summary>
    /// Each cell's share of the pulse, row by row, for the face stood upright: it holds however the patient lies.
    /// </summary>
    public IReadOnlyList<float> CellGains => _gains;

    /// <summary>From gains for the cells as the picture shows them.</summary>
    internal static PulseProfile FromPicture(Rgb signature, float[] gains, double angleRadians) =>
        new(signature, Enumerable.Range(0, gains.Length).Select(cell => gains[Turned(cell, angleRadians)]));

    internal void Weigh(PulseWindow window, Span<float> weights)
    {
        if (window.GridSide != GridSide)
        {
            return;
        }

        Span<float> gains = stackalloc float[weights.Length];
        for (int cell = 0; cell < gains.Length; cell++)
        {
            gains[cell] = LeastGain + _gains[Turned(cell, -window.AngleRadians)];
        }

        CellWeights.Apply(gains, weights);
    }

    private static int Turned(int cell, double radians)
    {
        const double Middle = (GridSide - 1) / 2.0;
        (double sine, double cosine) = Math.SinCos(radians);
        double x = (cell % GridSide) - Middle,
            y = (cell / GridSide) - Middle;
        int column = (int)Math.Round(Middle + (x * cosine) - (y * sine)),
            row = (int)Math.Round(Middle + (x * sine) + (y * cosine));
        return (Math.Clamp(row, 0, GridSide - 1) * GridSide) + Math.Clamp(column, 0, GridSide - 1);
    }
}
