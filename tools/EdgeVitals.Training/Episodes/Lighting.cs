using EdgeVitals.Core.Imaging;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Episodes;

/// <summary>The skin as one camera sees it in one light.</summary>
/// <param name="Blood">The relative size of a pulse in each channel.</param>
/// <param name="IsOdd">Whether the light is so coloured that calibration would have much to learn.</param>
internal sealed record Lighting(Rgb Skin, Rgb Blood, bool IsGrey, bool IsOdd = false)
{
    /// <summary>
    /// The relative change when the same level is added to each channel, as by glare or a codec's luma.
    /// </summary>
    public Rgb Glare => new(Skin.G / Skin.R, 1, Skin.G / Skin.B);

    public static Lighting Draw(Dice dice)
    {
        float Between(double from, double to) => (float)dice.Uniform(from, to);

        float green = (float)dice.LogUniform(30, 175);
        Rgb skin = new Rgb(Between(1.1, Math.Min(1.7, 235 / green)), 1, Between(0.58, 1)) * green;
        Rgb tinted = new Rgb(Between(0.85, 1.3), 1, Between(0.8, 1.3)) * green;
        return dice.Uniform(0, 1) switch
        {
            < 0.62 => new(skin, UsualBlood(dice), IsGrey: false),
            < 0.73 => new(tinted, UsualBlood(dice), IsGrey: false),
            < 0.78 => new(
                dice.Pick(skin, tinted),
                new Rgb(Between(0.1, 1), 1, Between(0.2, 2.4)),
                IsGrey: false,
                IsOdd: true
            ),

            // Infrared, on a colour sensor and then on a grey one.
            < 0.81 => new(
                new Rgb(Between(0.92, 1.08), 1, Between(0.92, 1.15)) * green,
                new Rgb(Between(0.9, 1.1), 1, Between(0.9, 1.1)),
                IsGrey: false
            ),
            _ => Grey(green),
        };
    }

    public static Lighting Grey(float level) => new(new Rgb(level, level, level), new Rgb(1, 1, 1), IsGrey: true);

    /// <summary>
    /// The published colour, and greyer ones: cameras mix their channels, and a beat changes the skin's shading too.
    /// </summary>
    public static Rgb UsualBlood(Dice dice)
    {
        double greyness = Math.Max(0, dice.Uniform(-0.2, 0.7));
        return new Rgb(
            (float)(double.Lerp(0.42, 1, greyness) + dice.Gaussian(0.11)),
            1,
            (float)(double.Lerp(0.7, 1.05, greyness) + dice.Gaussian(0.16))
        );
    }
}
