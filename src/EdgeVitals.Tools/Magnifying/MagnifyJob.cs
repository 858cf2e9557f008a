using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Magnification.Video;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tools.Magnifying;

/// <summary>Reads a video and writes it magnified.</summary>
internal static class MagnifyJob
{
    public static void Run(
        string path,
        double? trueFramesPerSecond,
        string outputPath,
        MagnifyOptions options,
        bool facesOnly,
        bool sideBySide,
        Action<string?> warn
    )
    {
        using var source = RecordedVideo.Open(
            path,
            new VideoOptions { FramesPerSecond = trueFramesPerSecond, KeepsFirstFormat = true }
        );
        Frame[] first = [.. Frames(source).Take(FrameRate.FramesToJudge)];
        double framesPerSecond =
            first.Length > 0
                ? trueFramesPerSecond ?? FrameRate.Of([.. first.Select(frame => frame.TimeSeconds)])
                : throw new InputException($"{path} has no frames");
        if (options.HighBpm > 30 * framesPerSecond)
        {
            throw new InputException(
                $"at {framesPerSecond:0.##} frames a second the band must end by {30 * framesPerSecond:0} bpm; "
                    + "lower it with --band"
            );
        }

        using FaceFollower? faces = facesOnly ? new FaceFollower(first[0].Format, source.PixelAspect) : null;
        using var output = new VideoOutput(outputPath, framesPerSecond, path) { PixelAspect = source.PixelAspect };
        using var video = new MagnifiedVideo(
            options,
            first[0].Format,
            faces is null ? null : faces.Find,
            sideBySide,
            output.Write
        );
        using (var bar = new ProgressBar())
        {
            foreach (Frame frame in first.Length < FrameRate.FramesToJudge ? first : first.Concat(Frames(source)))
            {
                bar.Show(source.Progress, frame.TimeSeconds);
                video.Push(frame);
            }

            video.Finish();
            output.Commit();
        }

        warn(source.Warning);
        warn(faces is { SawAny: false } ? "no face was found, so nothing is magnified" : null);
    }

    private static IEnumerable<Frame> Frames(RecordedVideo source)
    {
        while (source.Read(CancellationToken.None) is { } frame)
        {
            yield return frame;
        }
    }
}
