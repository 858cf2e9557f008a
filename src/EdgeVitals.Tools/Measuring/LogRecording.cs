using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Oximetry;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>A colour trace or an oximeter log. It shows one person, who takes the first bed's name and site.</summary>
internal sealed class LogRecording(SampleLog log, string name) : Recording
{
    public override double? Progress => log.Progress;

    public override string? Warning => log.Warning;

    public override double StartSeconds => log.StartSeconds;

    public bool IsOximeter => log.IsOximeter;

    /// <summary>The site of a trace, or the reason why these settings cannot apply to one.</summary>
    public Site SiteOf(Settings settings) =>
        settings switch
        {
            { Beds.Items.Count: > 1 } => throw new InputException(
                $"{name} is a trace of one patch of skin; several beds or faces need a video"
            ),
            { Region: not FaceRegion.Face } => throw new InputException(
                $"{name} is a trace of one patch of skin; choosing a region needs a video"
            ),
            { Beds.Items: [{ Site: Site.Body }] } => throw new InputException(
                $"{name} is a trace of colours; site body reads motion, which needs a video"
            ),
            _ => settings.Beds.Items[0].Site,
        };

    public IEnumerable<(double TimeSeconds, Rgb Colour)> Colours() =>
        log.Samples()
            .Select(sample =>
                (CountFrame(sample.TimeSeconds), new Rgb((float)sample.Red, (float)sample.Green, (float)sample.Blue))
            );

    public override IEnumerable<ReadingPayload> Measure(Settings settings) =>
        IsOximeter
            ? MeasureOximeter(settings)
            : MeasureTrace(settings).Select(reading => ReadingPayload.From(settings.SensorId, reading));

    public override IEnumerable<BedReading> MeasureBeds(Settings settings) =>
        IsOximeter ? base.MeasureBeds(settings) : MeasureTrace(settings);

    public override void Dispose() => log.Dispose();

    /// <summary>A trace is of someone's skin, so they are there throughout.</summary>
    private IEnumerable<BedReading> MeasureTrace(Settings settings)
    {
        var monitor = new TraceMonitor(SiteOf(settings), settings.Method);
        return ReadingPump
            .Through<(double, Rgb), BedReading>(Colours(), Push, monitor.Finish)
            .Select(reading => reading with { Bed = settings.Beds.Items[0].Id, Presence = Presence.InBed });

        void Push((double TimeSeconds, Rgb Colour) row, List<BedReading> readings) =>
            monitor.Push(row.TimeSeconds, row.Colour, readings);
    }

    /// <summary>
    /// The clip's rate stays in its own part of the reading; the camera's parts say that there is no camera.
    /// </summary>
    private IEnumerable<ReadingPayload> MeasureOximeter(Settings settings)
    {
        var monitor = new OximeterMonitor();
        bool swap = settings.Oximeter?.SwapLeds == true;
        string bed = settings.OximeterBed ?? settings.Beds.Items[0].Id;
        Vital none = Vital.Silent(VitalStatus.NoCamera);
        return from second in ReadingPump.Through<LoggedSample, OximeterSecond>(log.Samples(), Push, monitor.Finish)
            let camera = ReadingPayload.From(settings.SensorId, new BedReading(bed, second.Second, none, none))
            select camera with
            {
                Oximeter = OximeterPayload.From(second.Reading),
            };

        void Push(LoggedSample row, List<OximeterSecond> readings) =>
            monitor.Push(row.TimeSeconds, swap ? row.Infrared : row.Red, swap ? row.Red : row.Infrared, readings);
    }
}
