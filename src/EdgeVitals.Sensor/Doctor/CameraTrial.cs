using System.Diagnostics;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Sensor.Doctor;

/// <summary>What the real pipeline made of some seconds of the camera.</summary>
internal sealed record CameraTrial
{
    // A camera that has failed outright gets one retry. A silent one may be a stream that waits for a key frame.
    private const double FaultSeconds = 2,
        SilenceSeconds = 30,
        LockSeconds = 40;

    // The first frames pay for compiling code and for finding the faces.
    private const double WarmUpSeconds = 1;

    /// <summary>Why the frames stopped, or never came.</summary>
    public string? Fault { get; init; }

    /// <summary>Null if no frame came.</summary>
    public FrameFormat? Format { get; init; }

    public double FramesPerSecond { get; init; }

    public ExposureStatus Exposure { get; init; } = new(ExposureState.Uncontrolled);

    public IReadOnlyList<(BedReading Reading, BedView View)> Beds { get; init; } = [];

    /// <summary>The share of the time that analysis took on its one thread, waiting for a core included.</summary>
    public double AnalysisShare { get; init; }

    /// <summary>The share of all cores' time that nothing used, where the system tells.</summary>
    public double? IdleShare { get; init; }

    public long DroppedFrames { get; init; }

    /// <summary>
    /// Waits for the exposure to lock, then analyses frames for <paramref name="seconds"/>, or to the end of a
    /// recording.
    /// </summary>
    public static CameraTrial Run(LiveCamera camera, Ward ward, double seconds)
    {
        while (camera.Exposure.State == ExposureState.Settling || camera.Frames == 0)
        {
            camera.Take(TimeSpan.FromMilliseconds(100))?.Dispose();
            if (
                camera.NowSeconds
                > (
                    camera.Frames > 0 ? LockSeconds
                    : camera.Restarts > 0 ? FaultSeconds
                    : SilenceSeconds
                )
            )
            {
                return camera.Frames > 0 ? Analyse(camera, ward, seconds) : new CameraTrial { Fault = camera.Fault };
            }
        }

        return Analyse(camera, ward, seconds);
    }

    private static CameraTrial Analyse(LiveCamera camera, Ward ward, double seconds)
    {
        List<BedReading> readings = [];
        FrameFormat? format = null;
        string? fault = null;
        double start = camera.NowSeconds;
        Mark first = Mark.Of(camera, 0),
            last = first;
        var busy = new Stopwatch();
        while (camera.NowSeconds < start + seconds)
        {
            using Frame? frame = camera.Take(TimeSpan.FromMilliseconds(100));
            if (frame is null)
            {
                if (camera.HasEnded)
                {
                    break;
                }

                fault ??= camera.Fault;
                continue;
            }

            format = frame.Format;
            busy.Start();
            ward.Push(frame, readings);
            busy.Stop();
            last = Mark.Of(camera, busy.Elapsed.TotalSeconds);
            first = frame.TimeSeconds < start + WarmUpSeconds ? last with { Cores = CoreTimes.Read() } : first;
        }

        double span = Math.Max(last.Seconds - first.Seconds, 1e-3);
        long lastSecond = readings.Count > 0 ? readings[^1].Second : 0;
        return new CameraTrial
        {
            Fault = fault,
            Format = format,
            FramesPerSecond = (last.Frames - first.Frames) / span,
            Exposure = camera.Exposure,
            Beds =
            [
                .. from reading in readings
                where reading.Second == lastSecond
                let view = ward.Describe(reading.Bed)
                where view is not null
                select (reading, view),
            ],
            AnalysisShare = (last.BusySeconds - first.BusySeconds) / span,
            IdleShare = CoreTimes.Read()?.IdleShareSince(first.Cores),
            DroppedFrames = last.Dropped - first.Dropped,
        };
    }

    private readonly record struct Mark(
        double Seconds,
        long Frames,
        long Dropped,
        double BusySeconds,
        CoreTimes? Cores = null
    )
    {
        public static Mark Of(LiveCamera camera, double busySeconds) =>
            new(camera.NowSeconds, camera.Frames, camera.DroppedFrames, busySeconds);
    }
}
