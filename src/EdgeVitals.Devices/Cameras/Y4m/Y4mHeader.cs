using System.Globalization;
using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>The first line of a YUV4MPEG2 stream.</summary>
internal readonly record struct Y4mHeader(FrameFormat Format, double FramesPerSecond, double PixelAspect = 1)
{
    public const string Magic = "YUV4MPEG2";
    public const double MinFramesPerSecond = 0.1,
        MaxFramesPerSecond = 1000;

    /// <param name="framesPerSecond">The true rate, in place of the line's own.</param>
    /// <exception cref="InputException">The line is malformed or past a limit.</exception>
    public static Y4mHeader Parse(string line, double? framesPerSecond = null)
    {
        string? width = null,
            height = null,
            rate = null,
            colour = null,
            aspect = null;
        bool? fullRange = null;
        foreach (string field in line.Split([' ', '\r'], StringSplitOptions.RemoveEmptyEntries).Skip(1))
        {
            switch (field[0])
            {
                case 'W':
                    width = field[1..];
                    break;
                case 'H':
                    height = field[1..];
                    break;
                case 'F':
                    rate = field[1..];
                    break;
                case 'A':
                    aspect = field[1..];
                    break;
                case 'C':
                    colour = field[1..];
                    break;
                case 'X' when field is "XCOLORRANGE=FULL" or "XCOLORRANGE=LIMITED":
                    fullRange = field == "XCOLORRANGE=FULL";
                    break;
            }
        }

        PixelLayout layout = Layout(colour);
        var format = new FrameFormat(
            Side(width, "width"),
            Side(height, "height"),
            layout,
            fullRange ?? layout == PixelLayout.Mono
        );
        return new Y4mHeader(format, framesPerSecond ?? Rate(rate), FrameFitter.AspectOf(Ratio(aspect), 1));
    }

    public override string ToString()
    {
        // Whole and NTSC rates are exact; any other is within a millionth.
        int denominator =
            IsWhole(FramesPerSecond) ? 1
            : IsWhole(FramesPerSecond * 1001) ? 1001
            : 1_000_000;
        string colour = Format.Layout switch
        {
            PixelLayout.Mono => "mono",
            PixelLayout.Yuv420 => "420jpeg",
            PixelLayout.Yuv422 => "422",
            _ => "444",
        };
        string rate = $"{(long)Math.Round(FramesPerSecond * denominator)}:{denominator}";
        int pixelHeight = Enumerable.Range(1, 10_000).FirstOrDefault(IsWholeAspect, 10_000);
        string aspect = $"{(int)Math.Round(PixelAspect * pixelHeight)}:{pixelHeight}";
        string range = Format.FullRange ? "FULL" : "LIMITED";
        return $"{Magic} W{Format.Width} H{Format.Height} F{rate} Ip A{aspect} C{colour} XCOLORRANGE={range}";
    }

    private bool IsWholeAspect(int pixelHeight) => IsWhole(PixelAspect * pixelHeight);

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) < 1e-6;

    private static int Side(string? text, string name) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int side)
            ? side
            : throw new InputException($"the Y4M header has no valid {name}");

    // The frames carry no times, so a guessed rate would scale every reading.
    private static double Rate(string? text) =>
        Ratio(text) is >= MinFramesPerSecond and <= MaxFramesPerSecond and var rate
            ? rate
            : throw new InputException(
                $"the Y4M header has no frame rate from {MinFramesPerSecond} to {MaxFramesPerSecond}, such as F30:1; "
                    + "for a recording, give it with --fps"
            );

    private static double Ratio(string? text) =>
        text?.Split(':') is [var above, var below]
        && uint.TryParse(above, CultureInfo.InvariantCulture, out uint numerator)
        && uint.TryParse(below, CultureInfo.InvariantCulture, out uint denominator)
            ? (double)numerator / denominator
            : double.NaN;

    private static PixelLayout Layout(string? text) =>
        text switch
        {
            null or "420" or "420jpeg" or "420mpeg2" or "420paldv" => PixelLayout.Yuv420,
            "422" => PixelLayout.Yuv422,
            "444" => PixelLayout.Yuv444,
            "mono" => PixelLayout.Mono,
            _ => throw new InputException(
                "the Y4M colour format "
                    + $"C{string.Concat(text.Where(char.IsAsciiLetterOrDigit).Take(16))} is not supported: "
                    + "use 8-bit 420, 422, 444 or mono (with ffmpeg, -pix_fmt yuv420p)"
            ),
        };
}
