using System.Text.Json;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;

namespace EdgeVitals.Station.Board;

/// <summary>
/// What the station needs of a sensor's payload. Statuses and alarms are words here, not enums, so that one from a later release is
/// shown and not lost. Sensor and bed come from the topic, which a broker's ACL can vouch for.
/// </summary>
internal abstract record ReceivedMessage
{
    public const int MaxBytes = 32 * 1024, MaxNameLength = 64, MaxItems = 32;

    private const int MaxDepth = 8, MaxRate = 1000;
    private static readonly JsonSerializerOptions Strict = new(Json.Options) { RespectRequiredConstructorParameters = true, MaxDepth = MaxDepth };

    /// <summary>Null if the payload is malformed or past a limit.</summary>
    public static ReceivedMessage? Parse(string leaf, ReadOnlySpan<byte> payload)
    {
        try
        {
            ReceivedMessage? message = payload.Length > MaxBytes ? null : leaf switch
            {
                _ when payload.IsEmpty => new Withdrawal(),
                "availability" when payload.SequenceEqual("online"u8) => new Availability(Online: true),
                "availability" when payload.SequenceEqual("offline"u8) => new Availability(Online: false),
                "info" => JsonSerializer.Deserialize<SensorInfo>(payload, Strict),
                BedTopic.Vitals => JsonSerializer.Deserialize<Vitals>(payload, Strict),
                BedTopic.Alarms => JsonSerializer.Deserialize<StandingAlarms>(payload, Strict),
                BedTopic.Events => JsonSerializer.Deserialize<AlarmEvent>(payload, Strict),
                BedTopic.Trend => JsonSerializer.Deserialize<Minute>(payload, Strict),
                BedTopic.Command => JsonSerializer.Deserialize<Order>(payload, Strict),
                BedTopic.Reply => JsonSerializer.Deserialize<Reply>(payload, Strict),
                _ => null,
            };
            return message?.IsSound() == true ? message : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static bool IsName(string? text) => text is { Length: > 0 and <= MaxNameLength };

    public static bool IsRate(double? bpm) => bpm is null or (>= 0 and < MaxRate);

    public virtual bool IsSound() => true;
}

/// <summary>An empty payload, which takes a retained one away.</summary>
internal sealed record Withdrawal : ReceivedMessage;

internal sealed record Availability(bool Online) : ReceivedMessage;

internal sealed record SensorInfo(IReadOnlyList<ListedBed> Beds, bool? Commands = null, bool AutoBeds = false, bool Simulated = false) : ReceivedMessage
{
    public override bool IsSound() =>
        Beds.Count <= MaxItems && Beds.All(bed => IsName(bed?.Id) && bed!.Id.AsSpan().IndexOfAny("/+#") < 0 && bed.HasSoundLimits());
}

internal sealed record ListedBed(string Id, AlarmLimits? Limits = null)
{
    public bool HasSoundLimits() => Limits is not { } all
        || new[] { all.PulseLow, all.PulseHigh, all.BreathingLow, all.BreathingHigh }
            .All(limit => ReceivedMessage.IsRate(limit.Medium) && ReceivedMessage.IsRate(limit.High));
}

internal sealed record Rate(string Status, double? Bpm = null)
{
    public bool IsSound() => ReceivedMessage.IsName(Status) && ReceivedMessage.IsRate(Bpm) && (Status == "ok") == (Bpm is not null);
}

internal sealed record Vitals(Rate Pulse, Rate Breathing, DateTimeOffset? Time = null, bool Simulated = false) : ReceivedMessage
{
    /// <summary>Null from a sensor of version 0.1.</summary>
    public string? Presence { get; init; }

    public double? Activity { get; init; }

    public override bool IsSound() =>
        Pulse.IsSound() && Breathing.IsSound() && (Presence is null || IsName(Presence)) && Activity is null or (>= 0 and <= 1);
}

internal sealed record AlarmEvent(
    string Id, DateTimeOffset Time, string Alarm, string Priority, string State, double? Value = null, double? Limit = null, bool Simulated = false)
    : ReceivedMessage
{
    [OmitWhenDefault]
    public string? Cause { get; init; }

    [OmitWhenDefault]
    public bool Advisory { get; init; }

    [OmitWhenDefault]
    public string? By { get; init; }

    public override bool IsSound() => IsName(Id) && IsName(Alarm) && IsName(Priority) && IsName(State) && IsRate(Value) && IsRate(Limit)
        && (Cause is null || IsName(Cause)) && (By is null || IsName(By));
}

internal sealed record StandingAlarms(IReadOnlyList<AlarmEvent> Alarms) : ReceivedMessage
{
    public override bool IsSound() => Alarms.Count <= MaxItems && Alarms.All(alarm => alarm?.IsSound() == true);
}

internal sealed record Minute(DateTimeOffset Time, RateSpread Pulse, RateSpread Breathing) : ReceivedMessage
{
    public override bool IsSound() => new[] { Pulse.Min, Pulse.Median, Pulse.Max, Breathing.Min, Breathing.Median, Breathing.Max }.All(IsRate);
}

/// <summary>Anyone's command. Its patient reference is not read.</summary>
internal sealed record Order(string Id, string Command) : ReceivedMessage
{
    public override bool IsSound() => IsName(Id) && IsName(Command);
}

internal sealed record Reply(bool Ok, string? Id = null, string? Error = null, bool Repeat = false) : ReceivedMessage;
