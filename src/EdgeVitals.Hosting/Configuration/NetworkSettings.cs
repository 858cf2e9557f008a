using System.Net;
using EdgeVitals.Messages;

namespace EdgeVitals.Hosting.Configuration;

internal sealed record MqttSettings
{
    /// <summary>Null: run the embedded broker on <see cref="Listen"/>.</summary>
    public BrokerAddress? Url { get; init; }

    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 1883);

    public string? Username { get; init; }

    [FilePath]
    public string? PasswordFile { get; init; }

    [FilePath]
    public string? CaFile { get; init; }

    [FilePath]
    public string? CertFile { get; init; }

    [FilePath]
    public string? KeyFile { get; init; }

    /// <summary>Consent to sending vitals, and a password if there is one, off the box without TLS.</summary>
    public bool AllowUnencrypted { get; init; }

    public bool Commands { get; init; }

    public bool HomeAssistant { get; init; }

    public bool Fhir { get; init; }

    /// <summary>The URI that names the hospital's patient numbers.</summary>
    public string? FhirIdentifierSystem { get; init; }

    public bool FhirDateTime { get; init; }

    public bool Waveform { get; init; }

    /// <summary>Null while no observations are published.</summary>
    public FhirStyle? ToFhirStyle() =>
        Fhir ? new FhirStyle { IdentifierSystem = FhirIdentifierSystem, HasDateTime = FhirDateTime } : null;
}

internal sealed record WebSettings
{
    public const int StationPort = 8760;

    private static readonly IPEndPoint Unset = new(IPAddress.Loopback, 8750);

    public IPEndPoint Listen { get; init; } = Unset;

    public bool Preview { get; init; }

    [FilePath]
    public string? TokenFile { get; init; }

    /// <summary>With it, HTTPS is served in place of HTTP.</summary>
    [FilePath]
    public string? CertFile { get; init; }

    [FilePath]
    public string? KeyFile { get; init; }

    /// <summary>Names by which the box is reached, besides its addresses and its own host name.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    /// <summary>The address at which a phone reaches the station. With it, each page carries an action.</summary>
    public Uri? Url { get; init; }

    /// <summary>The station has a default port of its own, so that it can run beside a sensor.</summary>
    public WebSettings ForStation() =>
        ReferenceEquals(Listen, Unset) ? this with { Listen = new(IPAddress.Loopback, StationPort) } : this;
}

/// <summary>Where a broker is, from an <c>mqtt://</c> or <c>mqtts://</c> URL.</summary>
internal sealed record BrokerAddress(string Host, int Port, bool Tls = false)
{
    public bool IsLoopback =>
        Host == "localhost" || (IPAddress.TryParse(Host, out IPAddress? address) && IPAddress.IsLoopback(address));

    /// <exception cref="FormatException">Its message never repeats the URL, which might hold a password.</exception>
    public static BrokerAddress Parse(string text)
    {
        if (text.Contains('@', StringComparison.Ordinal))
        {
            throw new FormatException(
                "must not hold a user name or password: use mqtt.username and mqtt.password_file"
            );
        }

        if (
            !Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
            || url.Scheme is not ("mqtt" or "mqtts")
            || url.Host.Length == 0
            || url.Port == 0
            || url.PathAndQuery != "/"
            || url.Fragment.Length > 0
        )
        {
            throw new FormatException("must look like mqtts://HOST:8883 or mqtt://HOST:1883");
        }

        bool tls = url.Scheme == "mqtts";
        return new BrokerAddress(
            url.DnsSafeHost,
            url.Port > 0 ? url.Port
                : tls ? 8883
                : 1883,
            tls
        );
    }

    public override string ToString() =>
        $"{(Tls ? "mqtts" : "mqtt")}://{(Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]" : Host)}:{Port}";
}
