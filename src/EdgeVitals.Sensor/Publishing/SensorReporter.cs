using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>
/// The analysis loop's way out. It gathers what one turn of the loop wants stored, to hand it over as one write.
/// </summary>
internal sealed class SensorReporter(
    Settings settings,
    Topics topics,
    Publisher publisher,
    DurableOutbox outbox,
    KnownTime known,
    TimeProvider time
)
{
    private readonly string _run = RandomName.Of(digits: 8);
    private readonly RecentEvents _recent = new(outbox.StateAtStart, topics, publisher);
    private InfoPayload _info = InfoOf(settings, time.GetUtcNow());
    private bool _isIntroduced;

    /// <summary>Raised on the analysis thread, so a handler must not wait.</summary>
    public event Action<ReadingPayload>? ReadingMade;

    public Settings Settings => settings;

    public Topics Topics => topics;

    public Publisher Publisher => publisher;

    public DateTimeOffset Now => time.GetUtcNow();

    public TimeOnly TimeOfDay => TimeOnly.FromDateTime(time.GetLocalNow().DateTime);

    public KnownTime KnownTime => known;

    public IReadOnlyDictionary<string, string> StateAtStart => outbox.StateAtStart;

    public OutboxBatch Batch { get; private set; } = new();

    public static InfoPayload InfoOf(Settings settings, DateTimeOffset started) =>
        new()
        {
            Sensor = settings.SensorId,
            Version = InfoPayload.ProgramVersion,
            Started = started,
            Method = settings.Method,
            Commands = settings.Mqtt.Commands,
            AutoBeds = settings.Beds.Auto,
            Beds =
            [
                .. settings.Beds.Items.Select(bed => new BedInfo(
                    bed.Id,
                    [bed.Zone.X, bed.Zone.Y, bed.Zone.Width, bed.Zone.Height],
                    bed.Site,
                    bed.Profile,
                    bed.ToLimits(),
                    bed.Id == settings.OximeterBed
                )
                {
                    NoBreathingSeconds = settings.DelaysOf(bed).NoBreathingSeconds,
                    AwayMinutes = bed.AwayMinutes,
                    BedExit = bed.BedExit.Text,
                    HasOutline = bed.Outline is not null,
                }),
            ],
            Simulated = settings.Camera.IsSimulated,
        };

    /// <summary>Says what this sensor is, on every connection from now on.</summary>
    public void Introduce()
    {
        _isIntroduced = true;
        Batch.State[StateOwner.Key] = StateOwner.ValueFor(settings.SensorId);
        var identity = StateIdentity.Of(StateAtStart);
        Batch.State[StateIdentity.Key] = Json.Serialize(identity);
        _info = _info with { StateId = identity.Id };
        _recent.Start(settings.Beds.Items.Select(bed => bed.Id), Batch);
        publisher.Retain(topics.Info, Json.Serialize(_info));
        if (settings.Mqtt.HomeAssistant)
        {
            HomeAssistantDiscovery.Announce(settings, topics, publisher);
        }
    }

    /// <summary>Puts what now holds for a bed into the sensor's info.</summary>
    public void Describe(BedInfo bed)
    {
        if (_info.Beds.Contains(bed))
        {
            return;
        }

        _info = _info with { Beds = [.. _info.Beds.Select(known => known.Id == bed.Id ? bed : known)] };
        if (_isIntroduced)
        {
            publisher.Retain(topics.Info, Json.Serialize(_info));
        }
    }

    /// <param name="age">How long ago the reading's picture was taken.</param>
    public void Publish(ReadingPayload reading, TimeSpan age)
    {
        ReadingPayload marked = reading with { Run = _run, EventSeq = _recent.LatestSeq(reading.Bed) };
        publisher.Live(topics.Bed(reading.Bed, BedTopic.Vitals), Json.Serialize(marked), age);
        publisher.Live(topics.Bed(reading.Bed, BedTopic.Pulse), Plain(reading.Pulse), age);
        publisher.Live(topics.Bed(reading.Bed, BedTopic.Breathing), Plain(reading.Breathing), age);
        ReadingMade?.Invoke(reading);
    }

    public void Commit()
    {
        if (!Batch.IsEmpty)
        {
            _recent.Take(Batch);
            outbox.Add(Batch);
            Batch = new OutboxBatch();
        }
    }

    /// <summary>Always with a point, because a bridge that guesses types would take 72 for an integer.</summary>
    private static string Plain(VitalPayload vital) =>
        vital.Bpm is { } bpm ? FormattableString.Invariant($"{bpm:0.0}") : "nan";
}
