using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Hosting.Configuration;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace EdgeVitals.Hosting.Web;

/// <summary>
/// The certificate of <c>web.cert_file</c>, with any intermediates that follow it. A wrong file ends the start.
/// </summary>
internal sealed class WebCertificate
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    private readonly X509Certificate2 _own;
    private readonly X509Certificate2Collection _chain;

    public WebCertificate(string path, string? keyPath)
    {
        _own = PemFiles.ReadWithKey(path, keyPath, "web");
        _chain = PemFiles.ReadAll(path, "web.cert_file");
        if (
            _own
                .Extensions.OfType<X509EnhancedKeyUsageExtension>()
                .Any(uses => uses.EnhancedKeyUsages[ServerAuthentication] is null)
        )
        {
            throw new Core.InputException(
                $"web.cert_file: {path} is not a server's certificate: its extended key usage lacks serverAuth"
            );
        }
    }

    public void Secure(ListenOptions listener) =>
        listener.UseHttps(
            new HttpsConnectionAdapterOptions { ServerCertificate = _own, ServerCertificateChain = _chain }
        );
}
