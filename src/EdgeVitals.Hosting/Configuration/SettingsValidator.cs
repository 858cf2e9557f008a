using System.Net;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Pulse;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>Adds what is wrong with the camera's settings.</summary>
internal delegate void CameraCheck(CameraSettings camera, SettingsProblems problems);

/// <summary>The rules that span settings, or that a type alone does not express.</summary>
internal static class SettingsValidator
{
    public const int MaxIdLength = 64;

    public static void Check(Settings settings, CameraCheck checkCamera, SettingsProblems problems)
    {
        CheckId("sensor_id", settings.SensorId, problems);
        checkCamera(settings.Camera, problems);
        CheckChoice("method", settings.Method, PulseMethods.Names, problems);
        CheckBeds(settings.Beds.Items, problems);
        CheckOximeter(settings, problems);
        settings.Faces.Check(settings.Beds, problems);
        CheckMqtt(settings.Mqtt, problems);
        foreach ((int i, EscalationSettings step) in settings.Escalation.Index())
        {
            step.Check($"escalation.{i}", problems);
        }

        PlaceSettings.Check(settings.Places, problems);
        if (settings.Web.Url is { Query.Length: > 0 } or { Fragment.Length: > 0 })
        {
            problems.Add("web.url", "must be the station's address alone, such as https://station.example.org:8760");
        }

        if (!IPAddress.IsLoopback(settings.Web.Listen.Address) && settings.Web.TokenFile is null)
        {
            problems.Add("web.listen", "is open to the network, which needs web.token_file");
        }

        if (settings.Web is { KeyFile: not null, CertFile: null })
        {
            problems.Add("web.key_file", "needs web.cert_file");
        }
    }

    public static void CheckChoice(string key, string? choice, IReadOnlyList<string> known, SettingsProblems problems)
    {
        if (choice is not null && !known.Contains(choice))
        {
            problems.Add(key, $"must be one of {string.Join(", ", known)}, not {SettingsProblems.Quote(choice)}");
        }
    }

    public static void CheckLimits(string key, AlarmLimits limits, SettingsProblems problems)
    {
        CheckOneVital($"{key}.pulse", limits.PulseLow, limits.PulseHigh, (25, 240), problems);
        CheckOneVital($"{key}.breathing", limits.BreathingLow, limits.BreathingHigh, (4, 90), problems);
    }

    /// <summary>
    /// An id becomes one level of a topic. Brokers drop a client whose topic holds a Unicode non-character.
    /// </summary>
    private static void CheckId(string key, string id, SettingsProblems problems)
    {
        if (
            id.Length > MaxIdLength
            || id.AsSpan().ContainsAny("/+#")
            || id.EnumerateRunes().Any(c => c.Value is >= 0xFDD0 and <= 0xFDEF || (c.Value & 0xFFFE) == 0xFFFE)
        )
        {
            problems.Add(
                key,
                $"must be at most {MaxIdLength} characters, without / + or #, because it is part of MQTT topics"
            );
        }
    }

    private static void CheckBeds(IReadOnlyList<BedSettings> beds, SettingsProblems problems)
    {
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach ((int i, BedSettings bed) in beds.Index())
        {
            CheckId($"beds.{i}.id", bed.Id, problems);
            if (!seen.Add(bed.Id))
            {
                problems.Add(
                    $"beds.{i}.id",
                    $"repeats {SettingsProblems.Quote(bed.Id)}: each bed needs an id of its own"
                );
            }

            CheckLimits($"beds.{i}.limits", bed.ToLimits(), problems);
            if (bed.Outline is { } outline && OutlineCheck.ProblemOf(outline, bed.Zone) is { } problem)
            {
                problems.Add($"beds.{i}.outline", problem);
            }
        }
    }

    /// <summary>
    /// A limit outside the measured range could never be reached, and would only look like protection.
    /// </summary>
    private static void CheckOneVital(
        string key,
        Limit low,
        Limit high,
        (double Min, double Max) range,
        SettingsProblems problems
    )
    {
        (string Key, double? Bpm)[] all =
        [
            ("_low.high", low.High),
            ("_low.medium", low.Medium),
            ("_high.medium", high.Medium),
            ("_high.high", high.High),
        ];
        (string Key, double? Bpm)? previous = null;
        foreach ((string name, double? bpm) in all.Where(limit => limit.Bpm is not null))
        {
            if (bpm < range.Min || bpm > range.Max)
            {
                problems.Add(
                    key + name,
                    $"must be off or from {range.Min} to {range.Max}, the rates that can be measured"
                );
                continue;
            }

            if (bpm <= previous?.Bpm)
            {
                problems.Add(
                    key + name,
                    $"is {bpm}, but must be above {key}{previous?.Key}, which is {previous?.Bpm}: "
                        + "change one, or set it to off"
                );
            }

            previous = (name, bpm);
        }
    }

    private static void CheckOximeter(Settings settings, SettingsProblems problems)
    {
        if (settings.Oximeter is not { } oximeter)
        {
            return;
        }

        IReadOnlyList<BedSettings> beds = settings.Beds.Items;
        if (settings.Beds.Auto)
        {
            problems.Add("oximeter", "needs named beds: with `beds: auto` nobody knows whose finger it is on");
        }
        else if (oximeter.Bed is null ? beds.Count > 1 : beds.All(bed => bed.Id != oximeter.Bed))
        {
            problems.Add(
                "oximeter.bed",
                "must name the bed whose patient wears the clip: "
                    + $"one of {string.Join(", ", beds.Select(bed => bed.Id))}"
            );
        }
    }

    private static void CheckMqtt(MqttSettings mqtt, SettingsProblems problems)
    {
        if (mqtt is { Url: { Tls: false, IsLoopback: false }, AllowUnencrypted: false })
        {
            string what = mqtt.PasswordFile is null ? "vitals" : "the password and vitals";
            problems.Add(
                "mqtt.url",
                $"would send {what} off the box unencrypted: use mqtts://, or set mqtt.allow_unencrypted to true"
            );
        }

        if (mqtt is { Url: null, AllowUnencrypted: false } && !IPAddress.IsLoopback(mqtt.Listen.Address))
        {
            problems.Add(
                "mqtt.listen",
                "would offer vitals to the network unencrypted: "
                    + "use a broker with TLS, or set mqtt.allow_unencrypted to true"
            );
        }

        if (mqtt is { Url: not { Tls: true } } && (mqtt.CaFile ?? mqtt.CertFile) is not null)
        {
            problems.Add("mqtt.url", "must start with mqtts:// for mqtt.ca_file or mqtt.cert_file to be used");
        }

        if (mqtt.FhirIdentifierSystem is { } system && !Uri.IsWellFormedUriString(system, UriKind.Absolute))
        {
            problems.Add(
                "mqtt.fhir_identifier_system",
                "must be a URI, such as urn:oid:1.2.3.4 or https://example.org/mrn"
            );
        }

        if (mqtt is { PasswordFile: not null, Username: null })
        {
            problems.Add("mqtt.password_file", "needs mqtt.username");
        }

        if (mqtt is { KeyFile: not null, CertFile: null })
        {
            problems.Add("mqtt.key_file", "needs mqtt.cert_file");
        }
    }
}
