using EdgeVitals.Faces.Reading;
using EdgeVitals.Messages;

namespace EdgeVitals.Faces.Examining;

/// <summary>
/// Puts into words what one or more looks at a face showed. The median decides, so a blink is not sleep.
/// </summary>
internal static class Findings
{
    /// <summary>Height over width. Open eyes have about 0.38, and 0.23 or more in a broad smile.</summary>
    private const double OpenEye = 0.22;

    /// <summary>Gap over width. The mesh puts a gap of up to 0.15 between full lips that are shut.</summary>
    private const double OpenMouth = 0.2;

    /// <summary>The model gives a smile with closed lips a low chance, but a neutral face next to none.</summary>
    private const double SmileChance = 0.1;

    public static ExaminationRecord Of(IReadOnlyList<FaceLook> looks) =>
        new()
        {
            Age = Median(looks, look => look.AgeYears) is { } years ? (int)Math.Round(Math.Max(0, years)) : null,
            Sex = Median(looks, look => look.MaleChance) switch
            {
                null => null,
                > 0.5 => Sex.Male,
                _ => Sex.Female,
            },
            Eyes = OpeningOf(Median(looks, look => look.EyeOpening), OpenEye),
            Mouth = OpeningOf(Median(looks, look => look.MouthOpening), OpenMouth),
            Smiling = Median(looks, look => look.SmileChance) is { } chance ? chance > SmileChance : null,
        };

    /// <param name="scale">Pixels of the input along one of the frame's.</param>
    public static IReadOnlyList<IReadOnlyList<double>> Landmarks(FaceMesh? mesh, int scale = 1) =>
        [
            .. (mesh?.Points ?? [])
                .Select(point => point * scale)
                .Select(point => new[] { Math.Round(point.X, 1), Math.Round(point.Y, 1) }),
        ];

    private static Opening? OpeningOf(double? ratio, double least) =>
        ratio switch
        {
            null => null,
            _ when ratio >= least => Opening.Open,
            _ => Opening.Closed,
        };

    private static double? Median(IReadOnlyList<FaceLook> looks, Func<FaceLook, double?> measure)
    {
        double[] values = [.. looks.Select(measure).OfType<double>().Order()];
        return values.Length == 0 ? null : values[values.Length / 2];
    }
}
