using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EdgeVitals.Messages;

/// <summary>What a hospital's FHIR server needs to be different.</summary>
public sealed record FhirStyle
{
    /// <summary>With it, a patient is a number in this system, unless they are named as <c>Patient/ID</c>.</summary>
    public string? IdentifierSystem { get; init; }

    /// <summary>The minute's end in place of its period, which unpatched R4 validators fail in a vital sign.</summary>
    public bool HasDateTime { get; init; }
}

/// <summary>A minute's trend as FHIR R4 Observations under the vital-signs profiles.</summary>
public static partial class FhirObservation
{
    /// <summary>A record outlives its context, so a few stray numbers do not become the minute's value.</summary>
    public const int MinNumbers = 10;

    public static string[] Of(TrendPayload trend, string patient) => Of(trend, patient, new FhirStyle());

    public static string[] Of(TrendPayload trend, string patient, FhirStyle style) =>
        [
            Observation(trend, patient, style, trend.Pulse, ("heartrate", "8867-4", "Heart rate", "beats/minute")),
            Observation(
                trend,
                patient,
                style,
                trend.Breathing,
                ("resprate", "9279-1", "Respiratory rate", "breaths/minute")
            ),
        ];

    private static string Observation(
        TrendPayload trend,
        string patient,
        FhirStyle style,
        RateSpread rates,
        (string Profile, string Loinc, string Name, string Unit) vital
    )
    {
        var meta = new JsonObject
        {
            ["profile"] = new JsonArray($"http://hl7.org/fhir/StructureDefinition/{vital.Profile}"),
        };
        if (trend.Simulated)
        {
            meta["security"] = new JsonArray(
                Coding("http://terminology.hl7.org/CodeSystem/v3-ActReason", "HTEST", "test health data")
            );
        }

        var observation = new JsonObject
        {
            ["resourceType"] = "Observation",
            ["id"] = $"{trend.Id}-{vital.Profile}",
            ["meta"] = meta,
            ["status"] = "final",
            ["category"] = new JsonArray(
                Concept("http://terminology.hl7.org/CodeSystem/observation-category", "vital-signs", "Vital Signs")
            ),
            ["code"] = Concept("http://loinc.org", vital.Loinc, vital.Name),
            ["subject"] = Subject(patient, style.IdentifierSystem),
            [style.HasDateTime ? "effectiveDateTime" : "effectivePeriod"] = style.HasDateTime
                ? Time(trend.Time)
                : Period(trend),
            ["method"] = new JsonObject { ["text"] = "Camera, median of the period. Not a certified medical device." },
            ["device"] = new JsonObject { ["display"] = $"EdgeVitals {trend.Sensor}" },
        };
        if (Math.Round(rates.Coverage * trend.Seconds) >= MinNumbers)
        {
            observation["valueQuantity"] = new JsonObject
            {
                ["value"] = rates.Median,
                ["unit"] = vital.Unit,
                ["system"] = "http://unitsofmeasure.org",
                ["code"] = "/min",
            };
        }
        else
        {
            observation["dataAbsentReason"] = Concept(
                "http://terminology.hl7.org/CodeSystem/data-absent-reason",
                "unknown",
                "Unknown"
            );
        }

        return observation.ToJsonString();
    }

    /// <summary>
    /// A literal reference means the server's own id. Anything else is an identifier for the receiver to look up.
    /// </summary>
    private static JsonObject Subject(string patient, string? system)
    {
        bool mayBeReference = system is null || patient.StartsWith("Patient/", StringComparison.Ordinal);
        if (mayBeReference && ResourceId().Match(patient) is { Success: true } match)
        {
            return new JsonObject { ["reference"] = $"Patient/{match.Groups[1].Value}" };
        }

        JsonObject identifier = system is null ? [] : new() { ["system"] = system };
        identifier["value"] = patient;
        return new JsonObject { ["type"] = "Patient", ["identifier"] = identifier };
    }

    private static JsonObject Period(TrendPayload trend) =>
        new() { ["start"] = Time(trend.Time.AddSeconds(-trend.Seconds)), ["end"] = Time(trend.Time) };

    private static JsonNode? Time(DateTimeOffset time) => JsonSerializer.SerializeToNode(time, Json.Options);

    private static JsonObject Concept(string system, string code, string display) =>
        new() { ["coding"] = new JsonArray(Coding(system, code, display)) };

    private static JsonObject Coding(string system, string code, string display) =>
        new()
        {
            ["system"] = system,
            ["code"] = code,
            ["display"] = display,
        };

    [GeneratedRegex(@"^(?:Patient/)?([A-Za-z0-9][A-Za-z0-9.\-]{0,63})\z")]
    private static partial Regex ResourceId();
}
