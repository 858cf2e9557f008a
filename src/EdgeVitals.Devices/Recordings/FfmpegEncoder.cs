using System.Diagnostics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Recordings;

/// <summary>
/// An <c>ffmpeg</c> that is fed raw frames of one format. It ends by itself when its input closes, so it cannot outlive
/// us.
/// </summary>
internal sealed class FfmpegEncoder : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _complaints;

    public FfmpegEncoder(string program, FrameFormat format, double framesPerSecond, string[] codec, string path)
    {
        string pixels = format.Layout switch
        {
            PixelLayout.Mono => "gray",
            PixelLayout.Yuv420 => "yuv420p",
            PixelLayout.Yuv422 => "yuv422p",
            PixelLayout.Yuv444 => "yuv444p",
            _ => "gbrp",
        };
        string[] arguments =
        [
            "-v",
            "error",
            "-y",
            "-f",
            "rawvideo",
            "-pixel_format",
            pixels,
            "-video_size",
            $"{format.Width}x{format.Height}",
            "-framerate",
            $"{framesPerSecond:0.#########}",
            "-color_range",
            format.FullRange ? "pc" : "tv",
            "-i",
            "pipe:0",
            .. codec,
            $"file:{path}",
        ];
        _process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardError = true }
        )!;
        _complaints = _process.StandardError.ReadToEndAsync();
    }

    /// <summary>
    /// A pulse is half a grey level, which the usual quality of 23 would erase. 4:2:0, which every player shows, needs
    /// even sides.
    /// </summary>
    public static string[] H264(ColourTags tags, double pixelAspect) =>
        [
            "-vf",
            $"{tags.Scale}:flags=accurate_rnd,format=yuv444p,pad=ceil(iw/2)*2:ceil(ih/2)*2,{tags.Scale},format=yuv420p,"
                + $"{tags.YuvTags},{Aspect(pixelAspect)}",
            "-c:v",
            "libx264",
            "-preset",
            "veryfast",
            "-crf",
            "12",
        ];

    /// <summary>
    /// AVI cannot say that YUV is full-range, so it is brought to the usual range. RGB stays as it is, where it shows
    /// the true colours.
    /// </summary>
    public static string[] Lossless(ColourTags tags, double pixelAspect)
    {
        string colours = tags.DiffersFromDecoded
            ? $"{tags.Scale}:flags=accurate_rnd,format=yuv444p,{tags.YuvTags}"
            : $"scale=out_range=tv,{tags.RgbTags}";
        return ["-vf", $"{colours},{Aspect(pixelAspect)}", "-c:v", "ffv1"];
    }

    public void Write(Frame frame)
    {
        try
        {
            _process.StandardInput.BaseStream.Write(frame.Bytes);
        }
        catch (IOException)
        {
            // It has given up, and its own words say why.
            Finish();
            throw;
        }
    }

    public void Finish()
    {
        _process.StandardInput.BaseStream.Dispose();
        _process.WaitForExit();
        if (_process.ExitCode != 0)
        {
            throw new IOException($"ffmpeg could not write the video: {_complaints.Result.Split('\n')[0]}");
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private static string Aspect(double pixelAspect) => $"setsar=sar={pixelAspect:0.#########}:max=10000";
}
