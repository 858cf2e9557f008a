using System.Runtime.Intrinsics.X86;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>What to tell ffmpeg for one kind of input. "Old" is before 5.1, as on JetPack.</summary>
/// <param name="Arguments">The input and its options.</param>
/// <param name="Conversion">The filters that bring a picture to a layout that we read.</param>
/// <param name="Script">Its standard input, given whether it is old.</param>
internal sealed record FfmpegInput(string[] Arguments, string Conversion, Func<bool, string>? Script = null)
{
    // A camera's own YUV passes through untouched, which spares a small box the conversion.
    private const string Yuv = "scale=out_range=tv,format=yuv420p|yuv422p";

    private static readonly string[] PlainCode = ["-cpuflags", "0"];

    /// <summary>
    /// Whether each frame keeps its size, where that changes. Otherwise, and if it is old, ffmpeg stretches it to the
    /// first's.
    /// </summary>
    public bool KeepsSizes { get; init; }

    // A faint pulse shows how pixels were rounded. So a file goes OpenCV's way, and gives the same pixels with either
    // decoder: to packed BGR, ignoring colour tags, by plain code. Only x86 has vector code for that step, and it
    // cannot be turned off apart from the rest.
    public static FfmpegInput ForFile(string fullPath) =>
        new(
            [.. X86Base.IsSupported ? PlainCode : [], "-protocol_whitelist", "file", "-i", $"file:{fullPath}"],
            "setparams=range=unknown,scale=flags=bicubic:in_color_matrix=bt601,format=bgr24,format=gbrp"
        )
        {
            KeepsSizes = true,
        };

    // With -copyts, times stay on the driver's monotonic clock, and ffmpeg does not close their gaps.
    public static FfmpegInput ForDevice(
        string path,
        string? pixelFormat,
        int width,
        int height,
        double framesPerSecond
    ) =>
        new(
            [
                "-copyts",
                "-probesize",
                "32",
                "-threads",
                "1",
                "-f",
                "v4l2",
                .. pixelFormat is null ? [] : new[] { "-input_format", pixelFormat },
                "-video_size",
                $"{width}x{height}",
                "-framerate",
                $"{framesPerSecond}",
                "-i",
                path,
            ],
            Yuv
        );

    // The address may hold a password, so it goes in a one-line playlist on standard input, where no process list shows
    // it. TCP, because a packet lost over UDP smears the picture until the next key frame.
    public static FfmpegInput ForStream(string url) =>
        new(
            [
                "-protocol_whitelist",
                "pipe,fd,rtsp,rtsps,rtp,srtp,tcp,udp,tls",
                "-probesize",
                "32",
                "-f",
                "concat",
                "-safe",
                "0",
                "-i",
                "pipe:0",
            ],
            Yuv,
            isOld =>
                $"ffconcat version 1.0\nfile '{url.Replace("'", @"'\''", StringComparison.Ordinal)}'\n"
                + (
                    isOld
                        ? ""
                        : "option rtsp_transport tcp\noption allowed_media_types video\noption analyzeduration 500000\n"
                )
        );

    /// <summary>
    /// Raw frames on standard output, none doubled or dropped, each announced on standard error with its time in
    /// microseconds.
    /// </summary>
    public string[] CommandLine(bool isOld) =>
        [
            "-hide_banner",
            "-nostdin",
            "-nostats",
            "-loglevel",
            "repeat+level+info",
            "-max_pixels",
            $"{FrameFormat.MaxSide * FrameFormat.MaxSide}",
            .. Arguments,
            "-map",
            "0:v:0",
            "-vf",
            $"{Conversion},settb=AVTB,showinfo=checksum=0,setpts=N/TB",
            isOld ? "-vsync" : "-fps_mode",
            "passthrough",
            .. KeepsSizes && !isOld ? ["-autoscale", "0"] : Array.Empty<string>(),
            "-threads",
            "1",
            "-flush_packets",
            "1",
            "-f",
            "rawvideo",
            "pipe:1",
        ];
}
