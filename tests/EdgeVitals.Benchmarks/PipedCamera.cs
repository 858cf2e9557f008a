using System.Diagnostics;
using System.Text;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// Stands in for rpicam-vid: bare frames on standard output in real time, each followed by its metadata on a second
/// pipe.
/// </summary>
internal static class PipedCamera
{
    public const string Verb = "rpicam-vid";

    public static int Run(string video, string[] options)
    {
        if (!options.Contains("--metadata"))
        {
            return 0;
        }

        List<byte[]> frames = [];
        using (var reader = new Y4mReader(File.OpenRead(video), video))
        {
            while (reader.Read(CancellationToken.None) is { } frame)
            {
                frames.Add(frame.Bytes.ToArray());
            }
        }

        // A real block has about thirty lines.
        string others = string.Concat(
            Enumerable.Range(0, 26).Select(line => $"OtherControl{line}=[ 1.000000, 2.000000 ]\n")
        );
        using Stream pictures = Console.OpenStandardOutput();
        using var metadata = new FileStream(
            options[Array.IndexOf(options, "--metadata") + 1],
            FileMode.Open,
            FileAccess.Write,
            FileShare.ReadWrite,
            0
        );
        var clock = Stopwatch.StartNew();
        for (long n = 0; ; n++)
        {
            Thread.Sleep(
                TimeSpan.FromSeconds(Math.Max(0, ((double)n / Footage.FramesPerSecond) - clock.Elapsed.TotalSeconds))
            );
            pictures.Write(frames[(int)(n % frames.Count)]);
            long nanoseconds = n * 1_000_000_000 / Footage.FramesPerSecond;
            metadata.Write(
                Encoding.ASCII.GetBytes(
                    $"{others}ExposureTime=30000\nAnalogueGain=2\nSensorTimestamp={nanoseconds}\n\n"
                )
            );
        }
    }
}
