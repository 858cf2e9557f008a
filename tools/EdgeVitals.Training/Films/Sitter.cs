using EdgeVitals.Core.Imaging;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Films;

/// <summary>A head and shoulders: the colour at any point, in face widths from the middle of the face.</summary>
internal delegate Rgb Sitter(double across, double down);

/// <summary>Photographed and drawn sitters.</summary>
internal static class Sitters
{
    /// <summary>
    /// The portraits are aligned: this is the middle of the face and its width, in pixels of a picture of this side.
    /// </summary>
    private const int Side = 400,
        MiddleX = 200,
        MiddleY = 212,
        FaceWidth = 144;

    public static Sitter Photographed(string path)
    {
        byte[] pixels = new byte[3 * Side * Side];
        Ffmpeg.Run(["-i", path, "-s", $"{Side}x{Side}", "-pix_fmt", "rgb24", "-f", "rawvideo", "-"], (_, output) =>
            output.ReadExactly(pixels)
        );
        return (across, down) =>
        {
            int x = Math.Clamp((int)(MiddleX + (across * FaceWidth)), 0, Side - 1);
            int y = Math.Clamp((int)(MiddleY + (down * FaceWidth)), 0, Side - 1);
            int at = 3 * ((y * Side) + x);
            return new Rgb(pixels[at], pixels[at + 1], pixels[at + 2]);
        };
    }

    /// <summary>Flat colours, which an encoder treats quite differently from skin's texture.</summary>
    public static Sitter Drawn(Dice dice)
    {
        Rgb skin =
            new Rgb(1, (float)dice.Uniform(0.65, 0.85), (float)dice.Uniform(0.5, 0.72)) * (float)dice.Uniform(80, 235);
        Rgb pillow = new Rgb(0.95f, 0.97f, 1) * (float)dice.Uniform(90, 230),
            hair = new(50, 38, 30);
        return (across, down) =>
        {
            bool Within(double x, double y, double halfWidth, double halfHeight) =>
                double.Hypot((Math.Abs(across) - x) / halfWidth, (down - y) / halfHeight) < 1;

            if (Within(0.2, -0.2, 0.08, 0.04) || Within(0.2, -0.32, 0.12, 0.02) || Within(0, 0.28, 0.17, 0.04))
            {
                return skin * 0.4f;
            }

            if (Within(0, -0.05, 0.47, 0.62))
            {
                return skin * (float)(1 - (0.5 * across * across) - (0.1 * down));
            }

            return Within(0, -0.25, 0.56, 0.65) ? hair : pillow;
        };
    }
}
