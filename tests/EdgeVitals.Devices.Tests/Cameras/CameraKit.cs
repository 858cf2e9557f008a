using System.Diagnostics;
using CsCheck;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

internal static class CameraKit
{
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(90);

    public static string StandIn(string name) =>
        Path.Combine(Repository.Root, "tests", "EdgeVitals.Devices.Tests", "Cameras", "StandIns", name);

    /// <summary>Runs ffmpeg to make a file. The arguments are split at spaces.</summary>
    public static string Encode(string arguments, string output)
    {
        using Process ffmpeg = Process.Start(
            "ffmpeg",
            ["-v", "error", "-nostdin", .. arguments.Split(' '), $"file:{output}"]
        );
        ffmpeg.WaitForExit();
        Assert.Equal(0, ffmpeg.ExitCode);
        return output;
    }

    public static List<(double Seconds, FrameFormat Format, byte[] Bytes)> ReadAll(
        this IFrameSource source,
        int most = int.MaxValue
    )
    {
        using var deadline = new CancellationTokenSource(Patience);
        List<(double, FrameFormat, byte[])> frames = [];
        while (frames.Count < most && source.Read(deadline.Token) is { } frame)
        {
            frames.Add((frame.TimeSeconds, frame.Format, frame.Bytes.ToArray()));
            frame.Dispose();
        }

        return frames;
    }

    public static Frame Grey(double seconds, double level)
    {
        var frame = new Frame(new FrameFormat(16, 16, PixelLayout.Mono, fullRange: true)) { TimeSeconds = seconds };
        frame.Bytes.Fill((byte)Math.Clamp(level, 0, 255));
        return frame;
    }

    public static Gen<string> AnyOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(i => texts[i]);

    /// <summary>The same cases on every run: CsCheck's own seed fixes only its first.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 1);
        return Enumerable.Range(0, count).Select(i => generator.Generate(random, null, out _));
    }

    public static void WaitFor(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, Patience), "the condition never came true");

    /// <summary>The command lines of this process's living children.</summary>
    public static List<string> Children() =>
        [
            .. from folder in Directory.GetDirectories("/proc")
            where
                ReadOrNothing($"{folder}/status")
                    .Contains($"\nPPid:\t{Environment.ProcessId}\n", StringComparison.Ordinal)
            select ReadOrNothing($"{folder}/cmdline"),
        ];

    private static string ReadOrNothing(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException)
        {
            return "";
        }
    }
}

/// <summary>Frames from a function of their number; null ends them.</summary>
internal sealed class ScriptedSource(Func<int, CancellationToken, Frame?> next) : IFrameSource
{
    private int _count;

    public Frame? Read(CancellationToken cancellation) => next(_count++, cancellation);

    public void Dispose() { }
}
