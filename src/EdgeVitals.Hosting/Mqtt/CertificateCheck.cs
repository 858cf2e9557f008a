using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Hosting.Services;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>Judges the certificate that a broker shows, on a box whose clock may be wrong.</summary>
internal sealed class CertificateCheck(string host, KnownTime time)
{
    public bool WasShown { get; private set; }

    /// <summary>What is wrong with it, or null.</summary>
    public string? Distrust { get; private set; }

    public IReadOnlyList<CertificateExpiry> Chain { get; private set; } = [];

    public bool Accepts(SslPolicyErrors errors, X509Chain? chain)
    {
        X509Certificate2[] all = [.. chain?.ChainElements.Select(element => element.Certificate) ?? []];
        X509ChainStatusFlags flags = chain?.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (sum, one) =>
            sum | one.Status
        ) ?? default;
        bool isOnlyTheDate =
            errors == SslPolicyErrors.RemoteCertificateChainErrors && flags == X509ChainStatusFlags.NotTimeValid;
        WasShown = true;
        Chain =
        [
            .. all.Select(
                (one, i) => CertificateExpiry.Of(i == 0 ? "the broker's certificate" : "the CA's certificate", one)
            ),
        ];
        Distrust = errors switch
        {
            _ when errors == SslPolicyErrors.None || isOnlyTheDate => DateProblem(all, isOnlyTheDate),
            _ when errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch)
                    && (flags & ~X509ChainStatusFlags.NotTimeValid) == 0 =>
                $"the broker's certificate is not for the host name {host} (mqtt.url)",
            _ => $"the broker's certificate is not signed by a trusted CA (mqtt.ca_file): {flags}",
        };
        return Distrust is null;
    }

    /// <summary>
    /// A clock that may be behind can still prove that a certificate has ended, but not that it has yet to begin.
    /// </summary>
    private string? DateProblem(X509Certificate2[] chain, bool isRefusedByTheClock)
    {
        DateTimeOffset now = time.Now;
        bool hasEnded = chain.Any(certificate => certificate.NotAfter < now);
        return hasEnded || (isRefusedByTheClock && !time.MayBeLater)
            ? $"the broker's certificate has expired or is not valid yet, by {now:yyyy-MM-dd}: "
                + "check it, and this box's clock"
            : null;
    }
}
