using EdgeVitals.Core.Beds;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Beds;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Sensor.Examining;
using EdgeVitals.Sensor.Publishing;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Analysis;

/// <summary>
/// The sensor's beds: hands each its readings and its commands. Analysis thread only, but for <see cref="All"/>.
/// </summary>
internal sealed class BedSet
{
    private readonly OrderedDictionary<string, (MonitoredBed Bed, BedCommandHandler Commands)> _beds = [];
    private readonly SensorReporter _reporter;
    private readonly FaceCommandHandler _faces;

    public BedSet(
        Settings settings,
        Ward ward,
        SensorReporter reporter,
        FaceCommandHandler faces,
        ILogger<BedSet> log,
        OximeterSource? clip = null
    )
    {
        _reporter = reporter;
        _faces = faces;
        foreach (BedSettings plan in settings.Beds.Items)
        {
            var own = new BedReporter(plan.Id, reporter, log);
            var recorder = new AlarmRecorder(settings.NewAlarms(plan), own, log);
            OximeterComparison? oximeter =
                clip is not null && plan.Id == settings.OximeterBed
                    ? new OximeterComparison(clip, ward, own, log)
                    : null;
            var bed = new MonitoredBed(
                ward,
                own,
                recorder,
                new MinuteTrend(own, settings.Mqtt.ToFhirStyle()),
                oximeter
            );
            _beds[plan.Id] = (bed, new BedCommandHandler(bed, own, log));
        }

        // A bed that was renamed or removed must not leave an alarm standing at the broker for ever.
        foreach (string gone in BedReporter.StoredBeds(reporter).Where(id => !_beds.ContainsKey(id)))
        {
            var own = new BedReporter(gone, reporter, log);
            new AlarmRecorder(settings.NewAlarms(new BedSettings()), own, log).Clear(ClearReason.BedRemoved);
            own.Retain(BedTopic.Alarms, "");
            own.Retain(BedTopic.Agreement, "");
            own.DeleteAll();
        }

        All = [.. _beds.Values.Select(pair => pair.Bed)];
    }

    public IReadOnlyList<MonitoredBed> All { get; }

    /// <param name="nowSeconds">The present, on the clock that the readings' seconds are counted by.</param>
    public void Observe(List<BedReading> readings, double nowSeconds)
    {
        DateTimeOffset now = _reporter.Now;
        foreach (
            IGrouping<long, BedReading> second in readings
                .GroupBy(reading => reading.Second)
                .OrderBy(second => second.Key)
        )
        {
            TimeSpan age = TimeSpan.FromSeconds(Math.Max(0, nowSeconds - second.Key));
            foreach ((MonitoredBed bed, BedCommandHandler handler) in _beds.Values)
            {
                BedReading measured = second.FirstOrDefault(reading => reading.Bed == bed.Id);
                bool tracked = measured.Bed is not null;
                ReadingPayload reading = bed.Observe(
                    tracked ? measured : BedReading.OfNobody(bed.Id, second.Key),
                    now - age,
                    tracked
                );
                if (tracked)
                {
                    _reporter.Publish(reading, age);
                }

                handler.Observe(reading);
                _faces.Observe(reading);
            }
        }
    }

    public void Take(BedCommand command)
    {
        bool auto = _reporter.Settings.Beds.Auto;
        if (!_beds.TryGetValue(command.Bed, out (MonitoredBed Bed, BedCommandHandler Commands) found))
        {
            command.Reply(
                ReplyPayload.Refusal(command.Payload.Id, $"this sensor's beds are {string.Join(", ", _beds.Keys)}")
            );
        }
        else if (auto && command.Payload.Command == CommandName.Admit)
        {
            command.Reply(
                ReplyPayload.Refusal(
                    command.Payload.Id,
                    "with `beds: auto` a place holds whoever comes into view, so nobody can be admitted"
                )
            );
        }
        else if (BedCommand.IsAboutFaces(command.Payload.Command))
        {
            _faces.Take(command, found.Bed, pausable: auto ? All[0] : found.Bed);
        }
        else
        {
            // With `beds: auto` a pause stops the whole picture, so the first place keeps its one timer.
            (
                auto && command.Payload.Command is CommandName.Pause or CommandName.Resume
                    ? _beds.GetAt(0).Value
                    : found
            ).Commands.Take(command);
        }
    }
}
