using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>
/// The password and certificates that the settings name. They are read for each connection, so a renewed one needs no
/// restart.
/// </summary>
internal sealed class BrokerCredentials : IDisposable
{
    /// <exception cref="InputException">A file is missing, or does not hold what it should.</exception>
    public BrokerCredentials(MqttSettings settings)
    {
        Password = settings.PasswordFile is null
            ? null
            : SmallTextFile.ReadSecret(settings.PasswordFile, "mqtt.password_file");
        Authorities = settings.CaFile is null ? null : PemFiles.ReadAll(settings.CaFile, "mqtt.ca_file");
        Certificate = settings.CertFile is null
            ? null
            : PemFiles.ReadWithKey(settings.CertFile, settings.KeyFile, "mqtt");
    }

    public string? Password { get; }

    /// <summary>Null: trust the system's authorities.</summary>
    public X509Certificate2Collection? Authorities { get; }

    public X509Certificate2? Certificate { get; }

    public void Dispose()
    {
        Certificate?.Dispose();
        foreach (X509Certificate2 authority in Authorities ?? [])
        {
            authority.Dispose();
        }
    }
}
