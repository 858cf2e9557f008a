using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Tracking;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Recordings;

namespace EdgeVitals.Benchmarks;

/// <summary>Where one bed's time goes: the stages that a ward joins, called one by one.</summary>
internal static class StageBenchmark
{
    private static readonly string[] Stages =
    [
        "Reading the frame",
        "Detection",
        "Tracking, and watching for change",
        "Pulse: the grid",
        "Pulse: the spectrum",
        "Motion: the blocks, and movements",
        "Breathing: the chest and its breaths",
    ];

    public static void Run(Report report)
    {
        using var footage = new Footage(Footage.Beds(1));
        using var detector = new BlazeFaceDetector();
        var watch = new Laps();
        var zone = new Box(0, 0, 640, 480);
        var roster = new FaceRoster(zone, new TimedDetector(detector, watch), maxFaces: 4);
        var pulse = new PulseMonitor(Site.Face, SkinSampler.GridSide, "auto");
        var skin = new SkinSampler(pulse, FaceRegion.Face);
        var breathing = new BodyMonitor(zone, outline: null, new BedState());
        for (int i = 0; i < (Footage.SettleSeconds + Footage.TimedSeconds) * Footage.FramesPerSecond; i++)
        {
            watch.Start(clear: i == Footage.SettleSeconds * Footage.FramesPerSecond);
            using Frame frame = footage.Read();
            watch.Lap(0);
            roster.Update(frame);
            watch.Lap(2);
            if (i == 0)
            {
                skin.Start(frame, roster.Tracks[0].Face);
            }

            skin.Sample(frame, roster.Tracks[0]);
            watch.Lap(3);
            breathing.Push(frame);
            watch.Lap(5);
            if (i % Footage.FramesPerSecond == 0)
            {
                Vital vital = pulse.Read();
                watch.Lap(4);
                breathing.Observe(
                    new Observation("", i, VitalFinding.Of(vital), default),
                    roster.Tracks[0].Face,
                    skin: null
                );
                watch.Lap(6);
            }
        }

        Report.Heading("One bed at 640x480 by stage, per frame");
        foreach ((int stage, string name) in Stages.Index())
        {
            Report.Figure(
                name,
                $"{watch.Seconds[stage] * 1000 / (Footage.TimedSeconds * Footage.FramesPerSecond):F3} ms"
            );
        }
    }

    private sealed class Laps
    {
        private double _last;

        public double[] Seconds { get; } = new double[Stages.Length];

        public void Start(bool clear)
        {
            Seconds.AsSpan(0, clear ? Seconds.Length : 0).Clear();
            _last = ThreadCpuClock.Seconds;
        }

        public void Lap(int stage)
        {
            double now = ThreadCpuClock.Seconds;
            Seconds[stage] = Seconds[stage] + now - _last;
            _last = now;
        }
    }

    private sealed class TimedDetector(IFaceDetector detector, Laps watch) : IFaceDetector
    {
        public int Detect(Frame frame, FaceView view, Span<Face> faces)
        {
            watch.Lap(2);
            int count = detector.Detect(frame, view, faces);
            watch.Lap(1);
            return count;
        }
    }
}
