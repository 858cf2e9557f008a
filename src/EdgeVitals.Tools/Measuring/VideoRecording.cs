using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>A video, measured by the same <see cref="Ward"/> as the daemon's camera.</summary>
internal sealed class VideoRecording(RecordedVideo source) : Recording
{
    public override double? Progress => source.Progress;

    public override string? Warning => source.Warning;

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
        var ward = new Ward(settings.ToWardOptions(), detector);
        foreach (BedSettings bed in IsAdmitted ? settings.Beds.Items : [])
        {
            ward.Admit(bed.Id);
        }

        foreach (BedReading reading in ReadingPump.Through<Frame, BedReading>(Frames(), ward.Push, ward.Finish))
        {
            yield return reading;
        }
    }

    public override void Dispose() => source.Dispose();
}
