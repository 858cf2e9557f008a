using System.Text.Json;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Magnification.Video;
using EdgeVitals.Devices.Recordings;
using MathNet.Numerics.Statistics;

namespace EdgeVitals.Benchmarks;

/// <summary>Each variant of magnification on a colour picture of the baseline's size.</summary>
internal static class MagnifyBenchmark
{
    private const int Rounds = 9,
        Steps = 100;

    /// <summary>Cells of 16 pixels give a grid of 12x18, which is more work than the baseline's 10x10.</summary>
    private const int Level = 4;

    public static void Run(Report report)
    {
        Report.Heading("Magnifying 190x294 pixels of RGB, CPU time per frame");
        using var baseline = new Baseline();
        foreach (MagnifyVariant variant in Enum.GetValues<MagnifyVariant>())
        {
            var format = new FrameFormat(190, 294, PixelLayout.Gbr);
            using Frame frame = new(format),
                magnified = new(format);
            new Random(1).NextBytes(frame.Bytes);
            var magnifier = VideoMagnifier.Create(MagnifyOptions.For(variant) with { Level = Level }, format);
            double now = 0;

            // The two take turns, so that both meet the same load; the first rounds are the compiler's.
            (double Ours, double OpenCv)[] rounds =
            [
                .. Enumerable
                    .Range(0, 2 * Rounds)
                    .Select(_ => (Milliseconds(), baseline.Milliseconds(Steps)))
                    .ToArray()[Rounds..],
            ];
            double ours = rounds.Select(round => round.Ours).Median(),
                openCv = rounds.Select(round => round.OpenCv).Median();
            string name = JsonNamingPolicy.KebabCaseLower.ConvertName($"{variant}");
            if (variant == MagnifyVariant.GdownIirFast)
            {
                Report.Figure("the same steps in OpenCV calls", $"{openCv:F3} ms");
                report.Goal(name, $"{ours:F3} ms", $"{openCv / ours:F1} times as fast, goal 3", openCv >= 3 * ours);
            }
            else
            {
                Report.Figure(name, $"{ours:F3} ms");
            }

            double Milliseconds()
            {
                double start = ThreadCpuClock.Seconds;
                for (int i = 0; i < Steps; i++)
                {
                    frame.TimeSeconds = now += 1 / 30.0;
                    magnifier.Observe(frame);
                    frame.TimeSeconds = Math.Max(1 / 30.0, now - magnifier.DelaySeconds);
                    magnifier.Render(frame, magnified);
                }

                return (ThreadCpuClock.Seconds - start) * 1000 / Steps;
            }
        }
    }
}
