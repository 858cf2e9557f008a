using System.Text.Json;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>What a new sensor's settings say besides how to reach the broker.</summary>
internal sealed record SensorChoices(string? Camera = null, string? Bed = null);

/// <summary>The settings with which a sensor or station joins the ward.</summary>
internal static class ClientSettingsFile
{
    /// <summary>Null for a role that is another maker's program.</summary>
    public static string? NameFor(ClientRole role) =>
        role switch
        {
            ClientRole.Sensor => "edgevitals.yaml",
            ClientRole.Station => "station.yaml",
            _ => null,
        };

    public static string Text(WardRegister ward, ClientRole role, string name, SensorChoices choices)
    {
        string common = $"""
            # Copy this file and the three beside it to /etc/edgevitals/. The other settings are in /usr/share/doc/edgevitals/.
            sensor_id: {Quoted(name)}   # the broker lets this certificate use no other

            mqtt:
              url: {Quoted($"{new BrokerAddress(ward.Hosts[0], ward.Port, Tls: true)}")}
              ca_file: ca.pem
              cert_file: client.pem
              key_file: client.key

            """;
        return role == ClientRole.Station
            ? common
            : common
                + $"""
                      commands: true

                    camera:
                      source: {Quoted(
                        choices.Camera ?? "/dev/video0"
                    )}   # a USB camera's device, rpicam, jetson, or rtsp://user@host/path

                    beds:
                      - id: {Quoted(choices.Bed ?? "main")}

                    """;
    }

    /// <summary>A JSON string is also a YAML one.</summary>
    private static string Quoted(string text) => JsonSerializer.Serialize(text);
}
