namespace EdgeVitals.Core.Imaging;

/// <summary>A colour on a scale of 0 to 255, or a gain for each channel.</summary>
public readonly record struct Rgb(float R, float G, float B)
{
    public float Luma => (0.299f * R) + (0.587f * G) + (0.114f * B);

    /// <summary>Red, green and blue are 0, 1 and 2.</summary>
    public float this[int channel] =>
        channel switch
        {
            0 => R,
            1 => G,
            _ => B,
        };

    public static Rgb operator +(Rgb a, Rgb b) => new(a.R + b.R, a.G + b.G, a.B + b.B);

    public static Rgb operator -(Rgb a, Rgb b) => new(a.R - b.R, a.G - b.G, a.B - b.B);

    public static Rgb operator *(Rgb a, Rgb b) => new(a.R * b.R, a.G * b.G, a.B * b.B);

    public static Rgb operator *(Rgb a, float gain) => new(a.R * gain, a.G * gain, a.B * gain);
}
