using System.Security.Cryptography.X509Certificates;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>When a certificate ends, and with it the ward's alarms.</summary>
internal sealed record CertificateExpiry(string Whose, DateTimeOffset End)
{
    private static readonly TimeSpan Notice = TimeSpan.FromDays(31);

    public static CertificateExpiry Of(string whose, X509Certificate2 certificate) =>
        new(whose, certificate.NotAfter.ToUniversalTime());

    public static CertificateExpiry? FirstDue(IEnumerable<CertificateExpiry> all, DateTimeOffset now) =>
        all.Where(one => one.IsDue(now)).MinBy(one => one.End);

    /// <summary>Whether it is time to warn of it, and to renew it.</summary>
    public bool IsDue(DateTimeOffset now) => End - now < Notice;

    public override string ToString() => $"{Whose} expires on {End:yyyy-MM-dd}";
}
