using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;

namespace EdgeVitals.Station.Records;

/// <summary>
/// What the station needs of a sensor's payload. Statuses and alarms are words here, not enums, so that one from a
/// later release is shown and not lost. Sensor and bed come from the topic, which a broker's ACL can vouch for.
/// </summary>
internal abstract record ReceivedMessage
{
    public const int MaxBytes = 32 * 1024,
        MaxNameLength = 64,
        MaxItems = 32;

    private const int MaxDepth = 8,
        MaxRate = 1000;
    private static readonly JsonSerializerOptions Strict = new(Json.Options)
    {
        RespectRequiredConstructorParameters = true,
        MaxDepth = MaxDepth,
    };

    /// <summary>Null if the payload is malformed or past a limit.</summary>
    public static ReceivedMessage? Parse(string leaf, ReadOnlySpan<byte> payload)
    {
        try
        {
            ReceivedMessage? message =
                payload.Length > MaxBytes
                    ? null
                    : leaf switch
                    {
                        _ when payload.IsEmpty => new Withdrawal(),
                        "availability" when payload.SequenceEqual("online"u8) => new Availability(Online: true),
                        "availability" when payload.SequenceEqual("offline"u8) => new Availability(Online: false),
                        "info" => JsonSerializer.Deserialize<SensorInfo>(payload, Strict),
                        "health" => JsonSerializer.Deserialize<SensorHealth>(payload, Strict),
                        BedTopic.Vitals => JsonSerializer.Deserialize<Vitals>(payload, Strict),
                        BedTopic.Alarms => JsonSerializer.Deserialize<StandingAlarms>(payload, Strict),
                        BedTopic.Events => JsonSerializer.Deserialize<AlarmEvent>(payload, Strict),
                        BedTopic.Recent => JsonSerializer.Deserialize<RecentEvents>(payload, Strict),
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

    public static bool IsNameOrAbsent(params ReadOnlySpan<string?> texts)
    {
        foreach (string? text in texts)
        {
            if (text is not null && !IsName(text))
            {
                return false;
            }
        }

        return true;
    }

    public static bool IsRate(double? bpm) => bpm is null or (>= 0 and < MaxRate);

    public virtual bool IsSound() => true;
}

/// <summary>An empty payload, which takes a retained one away.</summary>
internal sealed record Withdrawal : ReceivedMessage;

internal sealed record Availability(bool Online) : ReceivedMessage;

internal sealed record SensorInfo(
    IReadOnlyList<ListedBed> Beds,
    bool? Commands = null,
    bool AutoBeds = false,
    bool Simulated = false
) : ReceivedMessage
{
    [OmitWhenDefault]
    public string? Started { get; init; }

    /// <summary>Changes when the sensor has lost its database. Null from a sensor before version 0.3.</summary>
    [OmitWhenDefault]
    public string? StateId { get; init; }

    public override bool IsSound() =>
        Beds.Count <= MaxItems
        && IsNameOrAbsent(Started, StateId)
        && Beds.All(bed => IsName(bed?.Id) && bed!.Id.AsSpan().IndexOfAny("/+#") < 0 && bed.IsSound());
}

internal sealed record ListedBed(string Id, AlarmLimits? Limits = null)
{
    public string? Profile { get; init; }

    public int? NoBreathingSeconds { get; init; }

    /// <summary>Null from a sensor before version 0.3, as the next is.</summary>
    [OmitWhenDefault]
    public int? AwayMinutes { get; init; }

    [OmitWhenDefault]
    public string? BedExit { get; init; }

    [OmitWhenDefault]
    public bool HasOutline { get; init; }

    /// <summary>Null from a sensor of version 0.1, which also says nothing of the rest.</summary>
    [OmitWhenDefault]
    public string? Stay { get; init; }

    [OmitWhenDefault]
    public bool Admitted { get; init; }

    [OmitWhenDefault]
    public bool PatientLimits { get; init; }

    [OmitWhenDefault]
    public DateTimeOffset? PausedUntil { get; init; }

    public bool IsSound() => ReceivedMessage.IsNameOrAbsent(Profile, Stay, BedExit) && HasSoundLimits();

    /// <summary>All that <c>set_limits</c> can change, for the log. Each pair is medium/high priority.</summary>
    public string? DescribeLimits()
    {
        static string Pair(Limit limit) =>
            $"{limit.Medium?.ToString("0.#", null) ?? "off"}/{limit.High?.ToString("0.#", null) ?? "off"}";
        return Limits is not { } all
            ? null
            : $"{Profile}; pulse low {Pair(all.PulseLow)}, high {Pair(all.PulseHigh)}; "
                + $"breathing low {Pair(all.BreathingLow)}, high {Pair(all.BreathingHigh)}; "
                + $"no breathing {NoBreathingSeconds} s"
                + (AwayMinutes is null ? "" : $"; away {AwayMinutes} min")
                + (BedExit is null ? "" : $"; bed exit {BedExit}");
    }

    private bool HasSoundLimits() =>
        Limits is not { } all
        || new[] { all.PulseLow, all.PulseHigh, all.BreathingLow, all.BreathingHigh }.All(limit =>
            ReceivedMessage.IsRate(limit.Medium) && ReceivedMessage.IsRate(limit.High)
        );
}

internal sealed record SensorHealth(IReadOnlyList<string> Problems, IReadOnlyList<string>? Warnings = null)
    : ReceivedMessage
{
    public IReadOnlyList<string> All() => [.. Problems, .. Warnings ?? []];

    public override bool IsSound() => All() is { Count: <= MaxItems } all && all.All(IsName);
}

internal sealed record Rate(string Status, double? Bpm = null)
{
    public bool IsSound() =>
        ReceivedMessage.IsName(Status) && ReceivedMessage.IsRate(Bpm) && (Status == "ok") == (Bpm is not null);
}

internal sealed record Vitals(Rate Pulse, Rate Breathing, DateTimeOffset? Time = null, bool Simulated = false)
    : ReceivedMessage
{
    /// <summary>Null from a sensor of version 0.1.</summary>
    public string? Presence { get; init; }

    public string? Posture { get; init; }

    public double? Activity { get; init; }

    public string? Run { get; init; }

    /// <summary>Seconds since the sensor started. Setting its clock does not change this.</summary>
    public uint? T { get; init; }

    /// <summary>The <c>seq</c> of the bed's latest event. Null from a sensor before version 0.3.</summary>
    public long? EventSeq { get; init; }

    public override bool IsSound() =>
        Pulse.IsSound()
        && Breathing.IsSound()
        && IsNameOrAbsent(Presence, Posture, Run)
        && Activity is null or (>= 0 and <= 1)
        && EventSeq is null or (>= 0 and <= AlarmEvent.MaxSeq);
}

/// <summary>Written out again, it is the event as the sensor published it.</summary>
internal sealed record AlarmEvent(
    string Id,
    DateTimeOffset Time,
    string Alarm,
    string Priority,
    string State,
    double? Value = null,
    double? Limit = null
) : ReceivedMessage
{
    /// <summary>No sensor counts this far, and sums of such numbers cannot overflow.</summary>
    public const long MaxSeq = uint.MaxValue;

    [JsonPropertyOrder(-1)]
    public int Schema { get; init; } = 1;

    public string? Sensor { get; init; }

    public string? Bed { get; init; }

    public long Seq { get; init; }

    public string? Kind { get; init; }

    [OmitWhenDefault]
    public string? Cause { get; init; }

    /// <summary>With the cause <c>reminder</c>: the cause that was acknowledged.</summary>
    [OmitWhenDefault]
    public string? RemindsOf { get; init; }

    [OmitWhenDefault]
    public bool Advisory { get; init; }

    [OmitWhenDefault]
    public string? By { get; init; }

    [OmitWhenDefault]
    public string? Reason { get; init; }

    [OmitWhenDefault]
    public string? Stay { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }

    /// <summary>What is wrong, also in a reminder.</summary>
    public string? RootCause() => RemindsOf ?? Cause;

    /// <summary>A state from a later release counts as active.</summary>
    public bool Sounds() => !Advisory && State is not ("acknowledged" or "cleared");

    public bool IsHighAndUnanswered() => Sounds() && Urgencies.UrgencyOf(this).IsRed();

    public override bool IsSound() =>
        IsName(Id)
        && IsName(Alarm)
        && IsName(Priority)
        && IsName(State)
        && Seq is >= 0 and <= MaxSeq
        && IsRate(Value)
        && IsRate(Limit)
        && IsNameOrAbsent(Kind, Cause, RemindsOf, By, Reason, Stay);
}

internal sealed record StandingAlarms(IReadOnlyList<AlarmEvent> Alarms) : ReceivedMessage
{
    public override bool IsSound() => Alarms.Count <= MaxItems && Alarms.All(alarm => alarm?.IsSound() == true);
}

internal sealed record RecentEvents(IReadOnlyList<AlarmEvent> Events) : ReceivedMessage
{
    public override bool IsSound() => Events.All(happened => happened?.IsSound() == true);
}

/// <summary>Written out again, it is the trend as the sensor published it.</summary>
internal sealed record Minute(DateTimeOffset Time, Spread Pulse, Spread Breathing, string Id = "", int Seconds = 60)
    : ReceivedMessage
{
    [JsonPropertyOrder(-1)]
    public int Schema { get; init; } = 1;

    public string? Sensor { get; init; }

    public string? Bed { get; init; }

    [OmitWhenDefault]
    public string? PulseGap { get; init; }

    [OmitWhenDefault]
    public string? BreathingGap { get; init; }

    [OmitWhenDefault]
    public int? InBedSeconds { get; init; }

    [OmitWhenDefault]
    public int? EmptySeconds { get; init; }

    [OmitWhenDefault]
    public string? Stay { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }

    public override bool IsSound() =>
        Pulse.IsSound()
        && Breathing.IsSound()
        && Id.Length <= MaxNameLength
        && IsNameOrAbsent(PulseGap, BreathingGap, Stay)
        && Seconds is >= 1 and <= 60
        && InBedSeconds is null or (>= 0 and <= 60)
        && EmptySeconds is null or (>= 0 and <= 60);
}

internal sealed record Spread(double? Min, double? Median, double? Max, double Coverage)
{
    public bool IsSound() =>
        ReceivedMessage.IsRate(Min)
        && ReceivedMessage.IsRate(Median)
        && ReceivedMessage.IsRate(Max)
        && Coverage is >= 0 and <= 1;
}

/// <summary>Anyone's command. Its patient reference is not read.</summary>
internal sealed record Order(string Id, string Command) : ReceivedMessage
{
    public override bool IsSound() => IsName(Id) && IsName(Command);
}

internal sealed record Reply(bool Ok, string? Id = null, string? Error = null, bool Repeat = false) : ReceivedMessage;
