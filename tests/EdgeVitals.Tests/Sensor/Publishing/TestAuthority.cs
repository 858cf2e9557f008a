using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EdgeVitals.Tests.Sensor.Publishing;

/// <summary>A private CA that writes NAME.pem and NAME.key into a folder.</summary>
internal sealed class TestAuthority : IDisposable
{
    private readonly TempFolder _folder;
    private readonly X509Certificate2 _root;

    public TestAuthority(TempFolder folder, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _folder = folder;
        _root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(10));
        folder.Write($"{name}.pem", _root.ExportCertificatePem());
    }

    public void Issue(string file, string commonName, int daysLeft = 1, int daysOld = 5)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={commonName}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(commonName);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate = request.Create(
            _root,
            DateTimeOffset.UtcNow.AddDays(-daysOld),
            DateTimeOffset.UtcNow.AddDays(daysLeft),
            Guid.NewGuid().ToByteArray()
        );
        _folder.Write($"{file}.pem", certificate.ExportCertificatePem());
        _folder.Write($"{file}.key", key.ExportPkcs8PrivateKeyPem());
    }

    public void Dispose() => _root.Dispose();
}
