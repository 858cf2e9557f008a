using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A network camera. Always through ffmpeg: the FFmpeg inside OpenCV's library is built without networking.
/// </summary>
internal sealed class RtspCamera(CameraOptions options) : IFrameSource
{
    private TlsTunnel? _tunnel;
    private FfmpegDecoder? _decoder;
    private bool _started;

    public Frame? Read(CancellationToken cancellation)
    {
        _decoder ??= Open(cancellation);
        Frame frame = _decoder.Read(cancellation)
            ?? throw new IOException(
                _started ? "the stream has stopped"
                : _decoder.Warning is { } cause ? $"the stream does not open: {RtspAddress.Redact(cause)}"
                : "the stream does not open: check its address, user and password"
            );
        _started = true;
        return frame;
    }

    public void Dispose()
    {
        _decoder?.Dispose();
        _tunnel?.Dispose();
    }

    private FfmpegDecoder Open(CancellationToken cancellation)
    {
        string address = options.Source;
        if (options.TrustedCertificates is { } trusted)
        {
            (string host, int port) = RtspAddress.SecureEndPoint(address);
            _tunnel = TlsTunnel.OpenAsync(host, port, trusted, cancellation).GetAwaiter().GetResult();
            address = RtspAddress.AtLocalPort(address, _tunnel.Port);
        }

        return new FfmpegDecoder(FfmpegInput.ForStream(RtspAddress.Complete(address, options.Password)));
    }
}
