using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// One checked TLS connection to a camera, lent to the first caller on a loopback port. FFmpeg's own rtsps accepts any
/// certificate before version 9, and takes no option to change that.
/// </summary>
internal sealed class TlsTunnel : IDisposable
{
    private static readonly TimeSpan ConnectDeadline = TimeSpan.FromSeconds(10);

    private readonly TcpClient _camera = new() { NoDelay = true };
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly X509Certificate2Collection _trusted = [];
    private string? _distrust;

    public int Port { get; private set; }

    /// <exception cref="IOException">
    /// The camera cannot be reached, or is not the one that is trusted. No password has been sent.
    /// </exception>
    public static async Task<TlsTunnel> OpenAsync(
        string host,
        int port,
        string trustedPem,
        CancellationToken cancellation
    )
    {
        var tunnel = new TlsTunnel();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(ConnectDeadline);
        try
        {
            tunnel._trusted.ImportFromPem(trustedPem);
            SslStream secure = await tunnel.ConnectAsync(host, port, deadline.Token);
            tunnel._listener.Start(backlog: 1);
            tunnel.Port = ((IPEndPoint)tunnel._listener.LocalEndpoint).Port;
            _ = tunnel.CarryAsync(secure);
            return tunnel;
        }
        catch (Exception problem)
            when (problem is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            tunnel.Dispose();
            string cause = tunnel._distrust
                ?? (deadline.IsCancellationRequested ? "no answer" : problem.GetBaseException().Message);
            throw new IOException($"the stream does not open: {cause}", problem);
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        _camera.Dispose();
    }

    private async Task<SslStream> ConnectAsync(string host, int port, CancellationToken cancellation)
    {
        await _camera.ConnectAsync(host, port, cancellation);
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(_trusted);
        var secure = new SslStream(_camera.GetStream());
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = host,
            CertificateChainPolicy = policy,
            RemoteCertificateValidationCallback = (_, certificate, chain, errors) =>
                (_distrust = Distrust(certificate, chain, errors, host)) is null,
        };
        await secure.AuthenticateAsClientAsync(options, cancellation);
        return secure;
    }

    private string? Distrust(X509Certificate? shown, X509Chain? chain, SslPolicyErrors errors, string host)
    {
        // A camera's self-made certificate seldom has its name or a sensible date. Holding that very certificate is
        // proof enough.
        if (shown is not null && _trusted.Any(one => one.RawDataMemory.Span.SequenceEqual(shown.GetRawCertData())))
        {
            return null;
        }

        // One that seems not to have begun yet only shows that this box's clock is behind.
        bool isSigned =
            chain is { ChainElements.Count: > 0 }
            && chain.ChainStatus.All(one => one.Status == X509ChainStatusFlags.NotTimeValid);
        return errors switch
        {
            _ when !isSigned => "its certificate is neither in camera.ca_file nor signed by a CA there",
            _ when errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) =>
                $"its certificate is not for the host name {host}",
            _ when chain!.ChainElements.Any(one => one.Certificate.NotAfter < DateTime.Now) =>
                "its certificate has expired",
            _ => null,
        };
    }

    private async Task CarryAsync(SslStream secure)
    {
        try
        {
            using TcpClient local = await _listener.AcceptTcpClientAsync();
            _listener.Stop();
            local.NoDelay = true;
            await await Task.WhenAny(secure.CopyToAsync(local.GetStream()), local.GetStream().CopyToAsync(secure));
        }
        catch (Exception problem) when (problem is SocketException or IOException or InvalidOperationException)
        {
            // The decoder sees its connection end, and reports that.
        }
        finally
        {
            await secure.DisposeAsync();
        }
    }
}
