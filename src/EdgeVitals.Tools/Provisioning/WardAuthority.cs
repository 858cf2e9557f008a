using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>The ward's own CA.</summary>
internal sealed class WardAuthority(X509Certificate2 root, DateTimeOffset now) : IDisposable
{
    private const int RootYears = 25,
        LeafYears = 5;
    private static readonly Oid Server = new("1.3.6.1.5.5.7.3.1"),
        Client = new("1.3.6.1.5.5.7.3.2");

    /// <summary>
    /// Everything is valid from 1970, so that a broker, a robot or a sensor that wakes without a clock still connects.
    /// </summary>
    private static readonly DateTimeOffset ValidFrom = DateTimeOffset.UnixEpoch;

    public X509Certificate2 Root => root;

    /// <summary>Makes the CA's certificate and key, unless they exist.</summary>
    public static WardAuthority OpenOrCreate(string certificatePath, string keyPath, DateTimeOffset now)
    {
        if (!File.Exists(certificatePath))
        {
            using ECDsa key = KeyAt(keyPath);
            CertificateRequest request = Request(
                $"EdgeVitals ward CA {RandomNumberGenerator.GetHexString(8, lowercase: true)}",
                key
            );
            request.CertificateExtensions.Add(
                X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0)
            );
            request.CertificateExtensions.Add(
                new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, critical: true)
            );
            using X509Certificate2 made = request.CreateSelfSigned(ValidFrom, now.AddYears(RootYears));
            WardFiles.Write(certificatePath, made.ExportCertificatePem() + "\n");
        }

        return Open(certificatePath, keyPath, now);
    }

    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static WardAuthority Open(string certificatePath, string keyPath, DateTimeOffset now)
    {
        try
        {
            return new(
                X509Certificate2.CreateFromPem(
                    SmallTextFile.Read(certificatePath, "the CA"),
                    SmallTextFile.Read(keyPath, "the CA's key")
                ),
                now
            );
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{certificatePath} and {keyPath} are not a CA's certificate and its key",
                problem
            );
        }
    }

    /// <summary>Null if the certificate or its key is missing or damaged.</summary>
    public static X509Certificate2? Existing(string certificatePath, string keyPath)
    {
        try
        {
            return File.Exists(certificatePath) && File.Exists(keyPath)
                ? X509Certificate2.CreateFromPemFile(certificatePath, keyPath)
                : null;
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            return null;
        }
    }

    public X509Certificate2 IssueForBroker(IReadOnlyList<string> hosts, string keyPath)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (string host in hosts)
        {
            if (IPAddress.TryParse(host, out IPAddress? address))
            {
                names.AddIpAddress(address);
            }
            else
            {
                names.AddDnsName(host);
            }
        }

        return Issue("EdgeVitals ward broker", keyPath, Server, now.AddYears(LeafYears), names.Build());
    }

    /// <summary>The broker takes its name for the login. It cannot pass for a broker.</summary>
    public X509Certificate2 IssueForClient(string name, string keyPath) =>
        Issue(name, keyPath, Client, now.AddYears(LeafYears));

    /// <summary>
    /// For one command's own login. It is in no register and cannot be revoked, so it ends within the hour.
    /// </summary>
    public X509Certificate2 IssueBriefly(string name, string keyPath) => Issue(name, keyPath, Client, now.AddHours(1));

    /// <summary>It lasts as long as the CA: a broker with a list that has run out refuses everyone.</summary>
    public string RevocationList(IReadOnlyList<string> serials)
    {
        var list = new CertificateRevocationListBuilder();
        foreach (string serial in serials)
        {
            list.AddEntry(Convert.FromHexString(serial), ValidFrom);
        }

        byte[] signed = list.Build(root, serials.Count, root.NotAfter, HashAlgorithmName.SHA256, thisUpdate: ValidFrom);
        return PemEncoding.WriteString("X509 CRL", signed) + "\n";
    }

    public void Dispose() => root.Dispose();

    /// <summary>A key that exists is kept, so that a renewal changes only the certificate.</summary>
    private static ECDsa KeyAt(string path)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        if (!File.Exists(path))
        {
            WardFiles.Write(path, key.ExportPkcs8PrivateKeyPem() + "\n", isSecret: true);
            return key;
        }

        try
        {
            key.ImportFromPem(SmallTextFile.Read(path, "a key"));
            return key;
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            key.Dispose();
            throw new InputException($"{path} is not a key that `ward` made: move it away to get a new one", problem);
        }
    }

    private static CertificateRequest Request(string commonName, ECDsa key)
    {
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(commonName);
        var request = new CertificateRequest(subject.Build(), key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private X509Certificate2 Issue(
        string commonName,
        string keyPath,
        Oid use,
        DateTimeOffset end,
        params X509Extension[] more
    )
    {
        using ECDsa key = KeyAt(keyPath);
        CertificateRequest request = Request(commonName, key);
        X509Extension[] extensions =
        [
            X509BasicConstraintsExtension.CreateForEndEntity(),
            new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true),
            new X509EnhancedKeyUsageExtension([use], critical: false),
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
                root,
                includeKeyIdentifier: true,
                includeIssuerAndSerial: false
            ),
            .. more,
        ];
        Array.ForEach(extensions, request.CertificateExtensions.Add);
        end = end < root.NotAfter ? end : root.NotAfter;
        return request.Create(root, ValidFrom, end, RandomNumberGenerator.GetBytes(16));
    }
}
