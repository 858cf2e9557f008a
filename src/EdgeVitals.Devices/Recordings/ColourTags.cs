using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Recordings;

/// <summary>
/// How a video says that its numbers become colours, in FFmpeg's words. Decoding ignores these, so a video that is
/// written from the frames looks the same only if it says so too.
/// </summary>
/// <param name="Matrix">Null for a picture that is stored as RGB.</param>
internal sealed record ColourTags(string? Matrix, string Primaries, string Transfer, ColourTags.Levels Range)
{
    private const string Unknown = "unknown";

    private static readonly string[] Matrices = ["bt709", "fcc", "bt470bg", "smpte170m", "smpte240m", "bt2020nc"];
    private static readonly string[] AllPrimaries =
    [
        "bt709",
        "bt470m",
        "bt470bg",
        "smpte170m",
        "smpte240m",
        "film",
        "bt2020",
        "smpte431",
        "smpte432",
    ];
    private static readonly string[] Transfers =
    [
        "bt709",
        "bt470m",
        "bt470bg",
        "smpte170m",
        "smpte240m",
        "linear",
        "iec61966-2-1",
        "bt2020-10",
        "bt2020-12",
        "smpte2084",
        "arib-std-b67",
    ];

    public enum Levels
    {
        Limited,

        /// <summary>Full by its pixel format, which decoding heeds.</summary>
        Full,

        /// <summary>Full by its tag alone, and so decoded as if it were limited.</summary>
        TaggedFull,
    }

    /// <summary>Of frames that are our own.</summary>
    public static ColourTags Usual { get; } = new(null, Unknown, Unknown, Levels.Limited);

    /// <summary>Whether frames that were decoded as BT.601 show other colours than the video did.</summary>
    public bool DiffersFromDecoded =>
        Range == Levels.TaggedFull || Matrix is not (null or Unknown or "bt470bg" or "smpte170m");

    /// <summary>The filter that gives frames the levels in which they were stored.</summary>
    public string Scale => $"scale=out_range={(Range == Levels.Full ? "pc" : "tv")}";

    /// <summary>The filter that tags frames in YUV.</summary>
    public string YuvTags =>
        $"{RgbTags}:colorspace={Matrix ?? "smpte170m"}:range={(Range == Levels.Limited ? "tv" : "pc")}";

    public string RgbTags => $"setparams=color_primaries={Primaries}:color_trc={Transfer}";

    /// <summary>Asks <c>ffprobe</c>, which comes with <c>ffmpeg</c>.</summary>
    public static ColourTags Of(string? path)
    {
        if (!File.Exists(path) || VideoInput.IsPipe(path) || ChildProcess.Find("ffprobe") is null)
        {
            return Usual;
        }

        string[] arguments =
        [
            "-v",
            "quiet",
            "-protocol_whitelist",
            "file",
            "-select_streams",
            "v:0",
            "-of",
            "default=noprint_wrappers=1",
            "-show_entries",
            "stream=pix_fmt,color_range,color_space,color_primaries,color_transfer:format=format_name",
            $"file:{Path.GetFullPath(path)}",
        ];
        using var probe = new ChildProcess("ffprobe", arguments, _ => { });
        using var output = new StreamReader(probe.Output, leaveOpen: true);
        string[] lines = output.ReadToEnd().Split('\n');
        string Tag(string key, string[] known) =>
            known.FirstOrDefault(value => lines.Contains($"{key}={value}")) ?? Unknown;
        bool HasLayout(string start) =>
            lines.Any(line => line.StartsWith($"pix_fmt={start}", StringComparison.Ordinal));

        // Y4M is read here without a conversion, and its frames know their own range.
        if (lines.Contains("format_name=yuv4mpegpipe"))
        {
            return Usual;
        }

        var tags = new ColourTags(
            null,
            Tag("color_primaries", AllPrimaries),
            Tag("color_transfer", Transfers),
            Levels.Limited
        );
        Levels range = lines.Contains("color_range=pc") ? Levels.TaggedFull : Levels.Limited;
        return HasLayout("yuv")
            ? tags with
            {
                Matrix = Tag("color_space", Matrices),
                Range = HasLayout("yuvj") ? Levels.Full : range,
            }
            : tags;
    }
}
