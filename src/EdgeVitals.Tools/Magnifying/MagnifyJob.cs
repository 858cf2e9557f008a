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
    public static void Run(string path, string outputPath, MagnifyOptions options, bool facesOnly, bool sideBySide, Action<string?> warn)
    {
        using IFrameSource source = VideoInput.Open(path);
        Frame[] first = [.. Frames(source).Take(FrameRate.FramesToJudge)];
        double framesPerSecond = first.Length > 0
            ? FrameRate.Of([.. first.Select(frame => frame.TimeSeconds)])
            : throw new InputException($"{path} has no frames");
        if (options.HighBpm > 30 * framesPerSecond)
        {
            throw new InputException(
                $"at {framesPerSecond:0.##} frames a second the band must end by {30 * framesPerSecond:0} bpm; lower it with --band");
        }

        using FaceFollower? faces = facesOnly ? new FaceFollower() : null;
        using var output = new VideoOutput(outputPath, framesPerSecond, path);
        using var video = new MagnifiedVideo(options, first[0].Format, faces is null ? null : faces.Find, sideBySide, output.Write);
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

    private static IEnumerable<Frame> Frames(IFrameSource source)
    {
        while (source.Read(CancellationToken.None) is { } frame)
        {
            yield return frame;
        }
    }
}
