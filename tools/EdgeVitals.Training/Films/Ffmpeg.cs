using System.Diagnostics;

namespace EdgeVitals.Training.Films;

/// <summary>Runs ffmpeg to its end.</summary>
internal static class Ffmpeg
{
    /// <param name="talk">Given ffmpeg's standard input and output.</param>
    public static void Run(IEnumerable<string> arguments, Action<Stream, Stream> talk)
    {
        var start = new ProcessStartInfo("ffmpeg", ["-v", "error", "-y", .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using Process ffmpeg = Process.Start(start) ?? throw new IOException("ffmpeg did not start");
        talk(ffmpeg.StandardInput.BaseStream, ffmpeg.StandardOutput.BaseStream);
        ffmpeg.StandardInput.Close();
        ffmpeg.WaitForExit();
        if (ffmpeg.ExitCode != 0)
        {
            throw new IOException($"ffmpeg {string.Join(' ', arguments)} exited with {ffmpeg.ExitCode}");
        }
    }
}
