using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// The whole path from a frame's bytes to its readings. The scenes and the baseline take turns, a second each, so that
/// all meet the same machine.
/// </summary>
internal static class FrameBenchmark
{
    private const int StorySeconds = 20;

    public static void Run(Report report)
    {
        Scene bed = Footage.Beds(1);
        using Case one = new(bed),
            large = new(bed with { Width = 1920, Height = 1080 });
        using Case empty = new(Scenes.Apply("empty", bed)),
            eight = new(Footage.Beds(8));
        using Case restless = new(Footage.Restless(bed), StorySeconds),
            faceless = new(Scenes.Apply("face-down", bed));
        using Case passed = new(WithPassersBy(bed), StorySeconds, beds: 1);
        using Case outlined = new(bed, hasOutline: true);
        Case[] all = [one, outlined, large, empty, eight, restless, faceless, passed];
        using var baseline = new Baseline();
        double baselineMs = 0;
        for (int second = -Footage.SettleSeconds; second < Footage.TimedSeconds; second++)
        {
            Array.ForEach(all, each => each.RunSecond(timed: second >= 0));
            baselineMs +=
                baseline.Milliseconds(Footage.FramesPerSecond) * (second >= 0 ? 1.0 / Footage.TimedSeconds : 0);
        }

        Report.Heading(
            $"CPU time per frame, over {Footage.TimedSeconds} s at {Footage.FramesPerSecond} frames a second"
        );
        Report.Figure("The OpenCV baseline", $"{baselineMs:F3} ms");
        report.AtMost(
            "640x480, one patient, reading included",
            one.ReadingMs + one.AnalysisMs,
            0.8,
            "the baseline",
            baselineMs
        );
        Report.Figure("The same, reading aside", $"{one.AnalysisMs:F3} ms");
        report.AtMost("The same face in 1920x1080, reading aside", large.AnalysisMs, 1.25, "640x480", one.AnalysisMs);
        report.AtMost("With an outline, reading aside", outlined.AnalysisMs, 1.1, "without", one.AnalysisMs);
        report.AtMost("An empty bed, reading aside", empty.AnalysisMs, 1, "an occupied one", one.AnalysisMs);
        report.AtMost("8 beds of 640x480 each, reading aside", eight.AnalysisMs, 8, "one bed", one.AnalysisMs);
        report.AtMost("A restless patient, reading aside", restless.AnalysisMs, 2, "a still one", one.AnalysisMs);
        report.AtMost("A patient with no face, reading aside", faceless.AnalysisMs, 2, "a still one", one.AnalysisMs);
        report.AtMost(
            "An empty bed with people walking by, reading aside",
            passed.AnalysisMs,
            2,
            "a still one",
            one.AnalysisMs
        );
        long bytes =
            one.AllocatedBytes
            + outlined.AllocatedBytes
            + large.AllocatedBytes
            + empty.AllocatedBytes
            + eight.AllocatedBytes
            + faceless.AllocatedBytes;
        report.Goal("Managed allocation in the still scenes", $"{bytes} bytes", "goal none", bytes == 0);
        double share = Math.Min(one.MeasuredShare, Math.Min(large.MeasuredShare, eight.MeasuredShare));
        report.Goal("Timed seconds with both vitals, worst scene", $"{share:P0}", "goal 95 %", share >= 0.95);
    }

    /// <summary>Every 5 s someone takes 3 s to cross the picture, facing the camera.</summary>
    private static Scene WithPassersBy(Scene bed)
    {
        var walker = new Person
        {
            InBed = false,
            FaceWidthPixels = 110,
            Y = 0.4,
            BodyOffset = time => (300 * ((time % 5) - 1.5), 6 * Math.Sin(Math.Tau * 2 * time)),
        };
        return bed with { People = [bed.People[0] with { Present = _ => false }, walker] };
    }

    private sealed class Case : IDisposable
    {
        private const double MsPerFrame = 1000.0 / (Footage.TimedSeconds * Footage.FramesPerSecond);

        private readonly Footage _footage;
        private readonly BlazeFaceDetector _detector = new();
        private readonly MoveNetFinder _poses = new();
        private readonly Ward _ward;
        private readonly List<BedReading> _readings = new(2 * WardOptions.MaxBeds);
        private readonly int _beds;

        public Case(Scene scene, int loopSeconds = 4, int? beds = null, bool hasOutline = false)
        {
            _footage = new Footage(scene, loopSeconds);
            _beds = beds ?? scene.People.Count;
            _ward = new Ward(
                new WardOptions
                {
                    Beds =
                    [
                        .. Enumerable
                            .Range(0, _beds)
                            .Select(bed => new BedPlan($"{bed}", Scenes.BedZone(bed, _beds))
                            {
                                Outline = hasOutline ? Scenes.Outline(scene, scene.People[bed]) : null,
                            }),
                    ],
                },
                _detector
            )
            {
                PoseFinder = _poses,
            };
        }

        public double ReadingMs { get; private set; }

        public double AnalysisMs { get; private set; }

        public long AllocatedBytes { get; private set; }

        public double MeasuredShare { get; private set; }

        public void RunSecond(bool timed)
        {
            _readings.Clear();
            for (int i = 0; i < Footage.FramesPerSecond; i++)
            {
                long bytes = GC.GetAllocatedBytesForCurrentThread();
                double start = ThreadCpuClock.Seconds;
                using Frame frame = _footage.Read();
                double read = ThreadCpuClock.Seconds;
                _ward.Push(frame, _readings);
                if (timed)
                {
                    ReadingMs = ReadingMs + ((read - start) * MsPerFrame);
                    AnalysisMs = AnalysisMs + ((ThreadCpuClock.Seconds - read) * MsPerFrame);
                    AllocatedBytes += GC.GetAllocatedBytesForCurrentThread() - bytes;
                }
            }

            MeasuredShare += timed
                ? _readings.Count(r => r.Pulse.Bpm is not null && r.Breathing.Bpm is not null)
                    / (double)(_beds * Footage.TimedSeconds)
                : 0;
        }

        public void Dispose()
        {
            _footage.Dispose();
            _detector.Dispose();
            _poses.Dispose();
        }
    }
}
