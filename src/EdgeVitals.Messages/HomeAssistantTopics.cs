using System.Text;

namespace EdgeVitals.Messages;

/// <summary>The names under which a sensor is known to Home Assistant.</summary>
public static class HomeAssistantTopics
{
    public const string Status = "homeassistant/status";

    public static string Config(string sensor) => $"homeassistant/device/{DeviceId(sensor)}/config";

    public static string DeviceId(string sensor) => $"edgevitals_{Escape(sensor)}";

    /// <summary>
    /// Ids there hold only letters, digits, - and _. Every other byte is spelt out, so that two names never share an
    /// id.
    /// </summary>
    public static string Escape(string name) =>
        string.Concat(
            Encoding
                .UTF8.GetBytes(name)
                .Select(b => char.IsAsciiLetterOrDigit((char)b) || b == '-' ? $"{(char)b}" : $"_{b:x2}")
        );
}
