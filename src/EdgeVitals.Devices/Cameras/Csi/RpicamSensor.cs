using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace EdgeVitals.Devices.Cameras;

/// <param name="Area">Of the sensor that the mode reads, in its pixels.</param>
internal readonly record struct RpicamMode(int Width, int Height, int Bits, double FramesPerSecond, long Area);

/// <summary>One camera as <c>rpicam-vid --list-cameras</c> describes it.</summary>
/// <param name="Name">Also that of its tuning file.</param>
internal sealed partial record RpicamSensor(string Name, bool IsOnPi5, IReadOnlyList<RpicamMode> Modes)
{
    public const string NearestMode = "nearest";

    private const int MaxListingBytes = 64 * 1024;
    private static readonly TimeSpan ListingDeadline = TimeSpan.FromSeconds(10);

    public static bool IsMode(string text) =>
        text.Equals(NearestMode, StringComparison.OrdinalIgnoreCase) || ModeSetting().IsMatch(text);

    /// <summary>Null if the program lists no such camera.</summary>
    public static RpicamSensor? Find(string program, int index)
    {
        using var deadline = new CancellationTokenSource(ListingDeadline);
        using var child = new ChildProcess(program, ["--list-cameras"], _ => { });
        using CancellationTokenRegistration kill = child.KillOn(deadline.Token);
        byte[] listing = new byte[MaxListingBytes];
        int length = child.Output.ReadAtLeast(listing, listing.Length, throwOnEndOfStream: false);
        return Parse(Encoding.UTF8.GetString(listing, 0, length), index);
    }

    public static RpicamSensor? Parse(string listing, int index)
    {
        string[] lines =
        [
            .. listing.Split('\n').SkipWhile(line => Heading().Match(line).Groups["index"].Value != $"{index}"),
        ];
        if (lines.Length == 0)
        {
            return null;
        }

        List<RpicamMode> modes = [];
        int bits = 0;
        foreach (
            Match mode in lines
                .Skip(1)
                .TakeWhile(line => !Heading().IsMatch(line))
                .Select(line => ModeLine().Match(line))
                .Where(line => line.Success)
        )
        {
            int Number(string name) => int.Parse(mode.Groups[name].Value, CultureInfo.InvariantCulture);
            bits = mode.Groups["bits"].Success ? Number("bits") : bits;
            double rate = double.Parse(mode.Groups["fps"].Value, CultureInfo.InvariantCulture);
            modes.Add(
                new RpicamMode(Number("width"), Number("height"), bits, rate, (long)Number("across") * Number("down"))
            );
        }

        // On a Pi 5 the cameras hang on the RP1 chip.
        return new RpicamSensor(
            Heading().Match(lines[0]).Groups["name"].Value,
            lines[0].Contains("/rp1/", StringComparison.Ordinal),
            modes
        );
    }

    /// <summary>
    /// Of the modes that are fast enough and see the most, the smallest that fills the picture. Left to itself, the
    /// camera takes the nearest size, which may be a narrow crop.
    /// </summary>
    public RpicamMode? WidestMode(CameraOptions options)
    {
        // Modes that lose only a border count as seeing everything.
        const double nearlyAll = 0.97;
        RpicamMode[] fast = [.. Modes.Where(mode => mode.Bits > 0 && mode.FramesPerSecond >= options.FramesPerSecond)];
        RpicamMode[] wide =
        [
            .. fast.Where(mode => mode.Area >= nearlyAll * fast.Max(other => other.Area))
                .OrderBy(mode => mode.Width)
                .ThenByDescending(mode => mode.Bits),
        ];
        int width = wide.FirstOrDefault(
            mode => mode.Width >= options.Width && mode.Height >= options.Height,
            wide.LastOrDefault()
        ).Width;
        return wide.Length == 0 ? null : wide.First(mode => mode.Width == width);
    }

    [GeneratedRegex(@"^[0-9]{2,5}[:x][0-9]{2,5}(:[0-9]{1,2}(:[PU])?)?\z")]
    private static partial Regex ModeSetting();

    [GeneratedRegex(@"^\s*(?<index>[0-9]+) : (?<name>[A-Za-z0-9_-]+) \[")]
    private static partial Regex Heading();

    [GeneratedRegex(
        @"('[A-Z]+(?<bits>[0-9]{1,2})\w*' : )?"
            + @"\b(?<width>[0-9]{1,5})x(?<height>[0-9]{1,5}) \[(?<fps>[0-9]{1,5}\.[0-9]+) fps - "
            + @"\([^()]*\)/(?<across>[0-9]{1,5})x(?<down>[0-9]{1,5}) crop"
    )]
    private static partial Regex ModeLine();
}
