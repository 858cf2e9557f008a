using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>A V4L2 camera, with the kernel's time for each frame.</summary>
internal sealed class UsbCamera : IFrameSource, IExposureControl
{
    // JPEG rounds much of the pulse away, so plain pixels are worth a lower rate, down to this.
    private const double LeastPlainFramesPerSecond = 15;

    private readonly V4l2Device _device;
    private readonly UsbExposure _exposure;
    private readonly IFrameSource _decoder;
    private bool _started;

    public UsbCamera(CameraOptions options)
    {
        _device = new V4l2Device(options.Source);
        _exposure = new UsbExposure(_device, options);
        try
        {
            _decoder = OpenDecoder(options);
        }
        catch
        {
            _device.Dispose();
            throw;
        }
    }

    public Frame? Read(CancellationToken cancellation)
    {
        Frame frame = _decoder.Read(cancellation)
            ?? throw new IOException(
                _started
                    ? "it has stopped: was it unplugged?"
                    : $"it gives no picture: {_decoder.Warning ?? "is another program using it?"}"
            );
        _started = true;
        return frame;
    }

    public void Release() => _exposure.Release();

    public string? Lock() => _exposure.Lock();

    public bool Trim(double factor) => _exposure.Trim(factor);

    public void Dispose()
    {
        _decoder.Dispose();

        // A camera keeps its controls, and the next program would find it stuck at our exposure.
        if (_exposure.IsLocked)
        {
            _exposure.Release();
        }

        _device.Dispose();
    }

    private IFrameSource OpenDecoder(CameraOptions options)
    {
        int width = options.Width;
        int height = options.Height;
        double rate = options.FramesPerSecond;
        int plainFormat =
            !_device.Streams(V4l2Device.Yuyv) && _device.Streams(V4l2Device.Grey) ? V4l2Device.Grey : V4l2Device.Yuyv;
        double plain = _device.TopFramesPerSecond(plainFormat, width, height);
        bool jpeg =
            plain < Math.Min(rate, LeastPlainFramesPerSecond)
            && _device.TopFramesPerSecond(V4l2Device.Mjpeg, width, height) > plain;
        bool isDecoderNamed =
            options.Decoder != VideoDecoder.Auto
            || Environment.GetEnvironmentVariable("EDGEVITALS_DECODER")?.ToLowerInvariant()
                is not (null or "" or "auto");
        if (!jpeg && !isDecoderNamed && _device.Streams(plainFormat))
        {
            return new V4l2Stream(_device, plainFormat, options);
        }

        string? ffmpegFormat =
            jpeg ? "mjpeg"
            : plain > 0 && plainFormat == V4l2Device.Yuyv ? "yuyv422"
            : null;
        return OpenCvLibrary.IsChosen(options.Decoder)
            ? OpenCvDecoder.ForDevice(options.Source, jpeg ? V4l2Device.Mjpeg : V4l2Device.Yuyv, width, height, rate)
            : new FfmpegDecoder(FfmpegInput.ForDevice(options.Source, ffmpegFormat, width, height, rate));
    }
}
