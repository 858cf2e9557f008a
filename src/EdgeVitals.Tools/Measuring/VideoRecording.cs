using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>A video, measured by the same <see cref="Ward"/> as the daemon's camera.</summary>
internal sealed class VideoRecording(RecordedVideo source) : Recording
{
    private string? _poseWarning;

    public override double? Progress => source.Progress;

    public override string? Warning => source.Warning ?? _poseWarning;

    public override double StartSeconds => source.StartSeconds;

    /// <summary>Each frame is valid until the next is asked for.</summary>
    public IEnumerable<Frame> Frames()
    {
        while (source.Read(CancellationToken.None) is { } frame)
        {
            using (frame)
            {
                _ = CountFrame(frame.TimeSeconds);
                yield return frame;
            }
        }
    }

    public override IEnumerable<ReadingPayload> Measure(Settings settings) =>
        MeasureBeds(settings).Select(reading => ReadingPayload.From(settings.SensorId, reading));

    public override IEnumerable<BedReading> MeasureBeds(Settings settings)
    {
        using var detector = new BlazeFaceDetector();
        using var poses = new MoveNetFinder();
        var ward = new Ward(settings.ToWardOptions(), detector) { PoseFinder = poses };
        foreach (BedSettings bed in IsAdmitted ? settings.Beds.Items : [])
        {
            ward.Admit(bed.Id);
        }

        foreach (BedReading reading in ReadingPump.Through<Frame, BedReading>(Frames(), ward.Push, ward.Finish))
        {
            yield return reading;
        }

        if (poses.Fault is { } fault && settings.Beds.Items.Any(bed => bed.Outline is not null))
        {
            _poseWarning = $"posture is unknown, and falls were judged by motion alone: {fault}";
        }
    }

    public override void Dispose() => source.Dispose();
}
