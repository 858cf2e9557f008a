using System.Text.Json;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Commands;

/// <summary>
/// Reads a command from bytes that anyone may have sent. No error repeats them, since they may name a patient.
/// </summary>
internal static class CommandParser
{
    public const int MaxBytes = 4096,
        MaxIdLength = 64;
    public const int MaxPauseSeconds = 4 * 3600,
        CalibrationSeconds = 120,
        MinCalibrationSeconds = 30,
        MaxCalibrationSeconds = 600;

    private static readonly JsonDocumentOptions Strict = new() { MaxDepth = 8, AllowDuplicateProperties = false };

    private static readonly HashSet<string> KnownKeys =
    [
        .. Json.Options.GetTypeInfo(typeof(CommandPayload)).Properties.Select(property => property.Name),
    ];

    /// <summary>Exactly one of the two results is not null.</summary>
    /// <param name="bytes">Of a longer message, the first <see cref="MaxBytes"/> and one more are enough.</param>
    public static (CommandPayload? Command, ReplyPayload? Refusal) Parse(ReadOnlyMemory<byte> bytes)
    {
        ReadOnlyMemory<byte> json = bytes.Span.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes;
        string? id = FindId(json.Span[..Math.Min(json.Length, MaxBytes)]);
        try
        {
            using JsonDocument document =
                bytes.Length <= MaxBytes
                    ? JsonDocument.Parse(json, Strict)
                    : throw new FormatException($"a command may have at most {MaxBytes} bytes");
            return id is not null
                ? (Read(document.RootElement, id), null)
                : throw new FormatException(
                    $"a command must be a JSON object with an id of 1 to {MaxIdLength} characters"
                );
        }
        catch (Exception problem) when (problem is FormatException or JsonException or InvalidOperationException)
        {
            string cause =
                problem is FormatException
                    ? problem.Message
                    : "a command must be valid JSON in UTF-8, with each key once";
            return (null, ReplyPayload.Refusal(id, cause));
        }
    }

    /// <summary>
    /// Reads no further than the id, so that even a broken or overlong command gets a reply that its sender can
    /// recognise.
    /// </summary>
    private static string? FindId(ReadOnlySpan<byte> json)
    {
        try
        {
            for (var reader = new Utf8JsonReader(json); reader.Read(); )
            {
                if (
                    reader is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName }
                    && reader.ValueTextEquals("id")
                    && reader.Read()
                )
                {
                    string? id =
                        reader.TokenType == JsonTokenType.Number && reader.TryGetInt64(out long number)
                            ? $"{number}"
                            : reader.GetString();
                    return id is { Length: >= 1 and <= MaxIdLength } ? id : null;
                }
            }

            return null;
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static CommandPayload Read(JsonElement json, string id)
    {
        var command = new CommandPayload(id, Choice<CommandName>(json, "command")) { Expires = Time(json, "expires") };
        return command.Command switch
        {
            CommandName.Acknowledge => command with
            {
                Alarm = Choice<AlarmName>(json, "alarm"),
                Event = OptionalName(json, "event"),
                By = OptionalName(json, "by"),
            },
            CommandName.SpotCheck or CommandName.Examine => command with { Seconds = Seconds(json, 1, 300, usual: 30) },
            CommandName.Pause => command with { Seconds = Seconds(json, 1, MaxPauseSeconds, usual: null) },
            CommandName.Admit or CommandName.Enrol or CommandName.Forget => command with { Patient = Patient(json) },
            CommandName.SetLimits => WithLimits(command, json),
            CommandName.Calibrate when Flag(json, "reset") => command with { Reset = true },
            CommandName.Calibrate => command with
            {
                Seconds = Seconds(json, MinCalibrationSeconds, MaxCalibrationSeconds, CalibrationSeconds),
            },
            _ => command,
        };
    }

    private static CommandPayload WithLimits(CommandPayload bare, JsonElement json)
    {
        const string Stop = "no_breathing_seconds";
        const string Away = "away_minutes";
        const string Exit = "bed_exit";
        if (json.EnumerateObject().Any(field => !KnownKeys.Contains(field.Name)))
        {
            // The rest would be done, and the sender would believe that the misspelt limit is in force.
            throw new FormatException(
                "set_limits has a key that it does not know: "
                    + $"check the spelling of limits, profile, {Stop}, {Away} and {Exit}"
            );
        }

        CommandPayload command = bare with
        {
            Reset = Flag(json, "reset"),
            Profile = Has(json, "profile") ? Choice<Profile>(json, "profile") : null,
            Limits = Has(json, "limits") ? Limits(Field(json, "limits")) : null,
            NoBreathingSeconds = Has(json, Stop)
                ? Seconds(
                    json,
                    BedSettings.LeastNoBreathingSeconds,
                    BedSettings.MostNoBreathingSeconds,
                    usual: null,
                    Stop
                )
                : null,
            AwayMinutes = Has(json, Away) ? Seconds(json, 1, BedSettings.MostAwayMinutes, usual: null, Away) : null,
            BedExit = Has(json, Exit) ? Hours(json, Exit) : null,
        };
        return command != bare
            ? command
            : throw new FormatException($"set_limits needs limits, profile, {Stop}, {Away}, {Exit} or reset");
    }

    private static string Hours(JsonElement json, string name)
    {
        try
        {
            return BedExit.Parse(Text(json, name) ?? "").Text;
        }
        catch (FormatException problem)
        {
            throw new FormatException($"{name} {problem.Message}", problem);
        }
    }

    private static LimitsSettings? Limits(JsonElement limits)
    {
        try
        {
            return limits.Deserialize<LimitsSettings>(Json.Options);
        }
        catch (JsonException)
        {
            throw new FormatException(
                "limits may hold pulse_low, pulse_high, breathing_low and breathing_high, "
                    + "each with medium or high: a rate, or \"off\""
            );
        }
    }

    private static bool Has(JsonElement json, string name) =>
        Field(json, name).ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    private static JsonElement Field(JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement value) ? value : default;

    private static string? Text(JsonElement json, string name) =>
        Field(json, name) is { ValueKind: JsonValueKind.String } text ? text.GetString()!.Trim() : null;

    private static T Choice<T>(JsonElement json, string name)
        where T : struct, Enum
    {
        string? text = Text(json, name);
        return Enum.GetValues<T>()
            .Cast<T?>()
            .FirstOrDefault(value => string.Equals(Json.Name(value!.Value), text, StringComparison.OrdinalIgnoreCase))
            ?? throw new FormatException(
                $"{name} must be one of {string.Join(", ", Enum.GetValues<T>().Select(Json.Name))}"
            );
    }

    private static int Seconds(JsonElement json, int least, int most, int? usual, string name = "seconds") =>
        Field(json, name) switch
        {
            { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } when usual is not null => usual.Value,
            { ValueKind: JsonValueKind.Number } field
                when field.TryGetDouble(out double n) && double.IsInteger(n) && n >= least && n <= most => (int)n,
            _ => throw new FormatException($"{name} must be a whole number from {least} to {most}"),
        };

    private static DateTimeOffset? Time(JsonElement json, string name) =>
        Field(json, name) switch
        {
            { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } => null,
            { ValueKind: JsonValueKind.String } field when field.TryGetDateTimeOffset(out DateTimeOffset time) => time,
            _ => throw new FormatException($"{name} must be a time, such as 2026-03-01T09:30:00Z"),
        };

    private static bool Flag(JsonElement json, string name) =>
        Field(json, name).ValueKind switch
        {
            JsonValueKind.True => true,
            JsonValueKind.False or JsonValueKind.Undefined or JsonValueKind.Null => false,
            _ => throw new FormatException($"{name} must be true or false"),
        };

    private static string? OptionalName(JsonElement json, string name) =>
        Text(json, name) switch
        {
            null when !Has(json, name) => null,
            { Length: >= 1 and <= MaxIdLength } text when !text.Any(char.IsControl) => text,
            _ => throw new FormatException($"{name} must be a text of 1 to {MaxIdLength} characters"),
        };

    private static string Patient(JsonElement json) =>
        PatientReference.Clean(Text(json, "patient")) ?? throw new FormatException(PatientReference.Rule);
}
