using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>
/// What each role may do at the broker, as lines of Mosquitto's ACL. Whatever is not granted is refused.
/// </summary>
internal static class AccessRules
{
    /// <summary>That of <c>ward status</c>. No client's name has a dot.</summary>
    public const string SurveyLogin = "ward.status";

    /// <summary>Where it sends itself a message, which no other client reads.</summary>
    public const string SurveyEcho = "edgevitals-ward/status";

    private const string Beds = "edgevitals/+/beds/+/";
    private const string Examine = BedTopic.Examine,
        Examination = BedTopic.Examination;

    /// <summary>It learns how the boxes are, and reads no patient's name or vitals.</summary>
    public static string[] SurveyFilters =>
        ["edgevitals/+/availability", "edgevitals/+/info", "edgevitals/+/health", "edgevitals/+/probe", SurveyEcho];

    public static IEnumerable<string> OfSurvey => Reading("", SurveyFilters).Append($"write {SurveyEcho}");

    public static IEnumerable<string> Of(ClientRole role, string name) =>
        role switch
        {
            ClientRole.Sensor =>
            [
                $"write edgevitals/{name}/#",
                .. Reading($"edgevitals/{name}/beds/+/", BedTopic.Command, BedTopic.SpotCheck, Examine),
                $"write {HomeAssistantTopics.Config(name)}",
                $"read {HomeAssistantTopics.Status}",
            ],

            // What a face tells is for robots alone.
            ClientRole.Station =>
            [
                "read edgevitals/#",
                $"write {Beds}{BedTopic.Command}",
                $"write {Topics.ProbeOfStation(name)}",
                $"deny {Beds}{Examine}",
                $"deny {Beds}{Examination}",
            ],

            // Not `command` or `fhir`, which name the admitted patient.
            ClientRole.Robot =>
            [
                .. Reading("edgevitals/+/", "availability", "info"),
                .. Reading(
                    Beds,
                    BedTopic.Vitals,
                    BedTopic.Pulse,
                    BedTopic.Breathing,
                    BedTopic.Alarms,
                    BedTopic.Events,
                    BedTopic.Trend,
                    BedTopic.Reply,
                    Examination
                ),
                $"write {Beds}{BedTopic.SpotCheck}",
                $"write {Beds}{Examine}",
            ],
            ClientRole.Records => Reading(Beds, BedTopic.Fhir),

            // Deleting a device there empties its retained announcement.
            _ =>
            [
                "read homeassistant/#",
                $"write {HomeAssistantTopics.Status}",
                "write homeassistant/device/+/config",
                "read edgevitals/+/availability",
                .. Reading(Beds, BedTopic.Vitals, BedTopic.Alarms, BedTopic.Events),
            ],
        };

    private static IEnumerable<string> Reading(string prefix, params string[] leaves) =>
        leaves.Select(leaf => $"read {prefix}{leaf}");
}
