using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeVitals.Core.Alarms;

namespace EdgeVitals.Messages;

/// <summary>
/// Changes to alarm limits, as a bed's settings and the <c>set_limits</c> command give them. A limit that is not named
/// stays.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record LimitsSettings
{
    public LimitSettings PulseLow { get; init; } = new();

    public LimitSettings PulseHigh { get; init; } = new();

    public LimitSettings BreathingLow { get; init; } = new();

    public LimitSettings BreathingHigh { get; init; } = new();

    public AlarmLimits Over(AlarmLimits usual) =>
        new(
            PulseLow.Over(usual.PulseLow),
            PulseHigh.Over(usual.PulseHigh),
            BreathingLow.Over(usual.BreathingLow),
            BreathingHigh.Over(usual.BreathingHigh)
        );
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record LimitSettings
{
    [OmitWhenDefault]
    public RateOrOff? Medium { get; init; }

    [OmitWhenDefault]
    public RateOrOff? High { get; init; }

    public Limit Over(Limit usual) =>
        new(Medium is null ? usual.Medium : Medium.Bpm, High is null ? usual.High : High.Bpm);
}

/// <summary>A limit that the user set: a rate, or null for <c>off</c>.</summary>
[JsonConverter(typeof(Converter))]
public sealed record RateOrOff(double? Bpm)
{
    private sealed class Converter : JsonConverter<RateOrOff>
    {
        private const string Off = "off";

        public override RateOrOff Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType switch
            {
                JsonTokenType.Number when reader.TryGetDouble(out double bpm) && double.IsFinite(bpm) => new(bpm),
                JsonTokenType.String when string.Equals(reader.GetString(), Off, StringComparison.OrdinalIgnoreCase) =>
                    new(Bpm: null),
                JsonTokenType.False => new(Bpm: null),
                _ => throw new JsonException("A limit must be a number or \"off\"."),
            };

        public override void Write(Utf8JsonWriter writer, RateOrOff value, JsonSerializerOptions options)
        {
            if (value.Bpm is { } bpm)
            {
                writer.WriteNumberValue(bpm);
            }
            else
            {
                writer.WriteStringValue(Off);
            }
        }
    }
}
