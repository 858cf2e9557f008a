using System.Runtime.InteropServices;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Native;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// YUYV or grey frames that stay in the kernel's buffers while they are analysed. The structures of linux/videodev2.h
/// are read as 32-bit words, at their places on a 64-bit system.
/// </summary>
internal sealed class V4l2Stream : IFrameSource
{
    private const uint SetFormat = 0xC0D05605,
        SetParameters = 0xC0CC5616,
        RequestBuffers = 0xC0145608,
        QueryBuffer = 0xC0585609;
    private const uint QueueBuffer = 0xC058560F,
        TakeBuffer = 0xC0585611,
        Start = 0x40045612,
        Stop = 0x40045613;
    private const int VideoCapture = 1,
        Mapped = 1,
        Progressive = 1,
        DamagedFlag = 0x40,
        Interrupted = 4,
        TryAgain = 11,
        Busy = 16;

    /// <summary>When analysis lags, frames are copied so that the camera keeps this many to write into.</summary>
    private const int WantedBuffers = 10,
        LeastWithKernel = 2;

    /// <summary>How soon a cancellation is noticed while no frame comes.</summary>
    private const int PollMilliseconds = 200;

    private readonly Lock _lock = new();
    private readonly FramePool _pool = new();
    private readonly List<V4l2Buffer> _buffers = [];
    private readonly V4l2Device _device;
    private readonly FrameFormat _format;
    private readonly int _stride,
        _frameBytes;
    private int _withKernel;
    private bool _isStopped;

    /// <exception cref="IOException">The camera is busy, or refuses.</exception>
    public V4l2Stream(V4l2Device device, int fourCc, CameraOptions options)
    {
        _device = device;
        (_format, _stride) = Negotiate(fourCc, options);
        _frameBytes = _stride * _format.Height;
        try
        {
            MapBuffers();
            Require(Start, [VideoCapture], "start");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Null once the camera has gone.</summary>
    public Frame? Read(CancellationToken cancellation)
    {
        Span<int> taken = stackalloc int[22];
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            const int readable = 1;
            _ = Libc.Poll([(int)_device.Handle.DangerousGetHandle(), readable], 1, PollMilliseconds);
            if (!_device.Call(TakeBuffer, Describe(0, taken)))
            {
                if (Marshal.GetLastPInvokeError() is TryAgain or Interrupted)
                {
                    continue;
                }

                return null;
            }

            if (Lend(taken) is { } frame)
            {
                return frame;
            }
        }
    }

    /// <summary>A buffer that a frame still holds stays mapped until that is disposed.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _isStopped = true;
            _device.Call(Stop, [VideoCapture]);
            _buffers.Where(buffer => !buffer.IsLent).ToList().ForEach(buffer => buffer.Unmap());
        }
    }

    /// <summary>
    /// index, type, bytes used, flags, field; 6 to 9 the time; 15 the kind of memory, 16 the offset, 18 the length.
    /// </summary>
    private static Span<int> Describe(int index, Span<int> buffer)
    {
        buffer.Clear();
        buffer[0] = index;
        buffer[1] = VideoCapture;
        buffer[15] = Mapped;
        return buffer;
    }

    /// <summary>Null for a frame that lost some of its packets on the way.</summary>
    private Frame? Lend(ReadOnlySpan<int> taken)
    {
        V4l2Buffer buffer = _buffers[taken[0]];
        bool isShortOfBuffers;
        lock (_lock)
        {
            buffer.IsLent = true;
            isShortOfBuffers = --_withKernel < LeastWithKernel;
        }

        if ((taken[3] & DamagedFlag) != 0 || taken[2] < _frameBytes)
        {
            HandBack(buffer);
            return null;
        }

        ReadOnlySpan<long> time = MemoryMarshal.Cast<int, long>(taken[6..10]);
        Frame frame = _pool.Rent(_format);
        frame.TimeSeconds = time[0] + (time[1] / 1e6);
        frame.Borrow(buffer, _stride);
        if (isShortOfBuffers)
        {
            frame.CopyLoan();
        }

        return frame;
    }

    private void HandBack(V4l2Buffer buffer)
    {
        lock (_lock)
        {
            buffer.IsLent = false;
            if (_isStopped)
            {
                buffer.Unmap();
            }
            else if (_device.Call(QueueBuffer, Describe(buffer.Index, stackalloc int[22])))
            {
                _withKernel++;
            }
        }
    }

    /// <summary>A driver answers with the nearest that it can do.</summary>
    private (FrameFormat Format, int Stride) Negotiate(int fourCc, CameraOptions options)
    {
        // type; from word 2: width, height, format, field, bytes a row, bytes, colour space; word 12 is the range.
        Span<int> format = stackalloc int[52];
        ((ReadOnlySpan<int>)[VideoCapture, 0, options.Width, options.Height, fourCc, Progressive]).CopyTo(format);
        Require(SetFormat, format, "set its format");
        bool isGrey = fourCc == V4l2Device.Grey;
        if (format[4] != fourCc || (!isGrey && format[2] % 2 != 0))
        {
            throw new IOException(
                "it will not send plain pixels at that size: choose another, or set camera.decoder to ffmpeg"
            );
        }

        // type, two flags, the time of a frame as a fraction. A camera with one rate may refuse this.
        Span<int> parameters = stackalloc int[51];
        ((ReadOnlySpan<int>)[VideoCapture, 0, 0, 1000, (int)Math.Round(1000 * options.FramesPerSecond)]).CopyTo(
            parameters
        );
        _device.Call(SetParameters, parameters);

        const int usualRange = 0,
            fullRange = 1,
            jpegColours = 7;
        bool isFull = format[12] == fullRange || (format[12] == usualRange && (isGrey || format[8] == jpegColours));
        var agreed = new FrameFormat(format[2], format[3], isGrey ? PixelLayout.Mono : PixelLayout.Yuv422, isFull);
        return (agreed, Math.Max(format[6], agreed.Width * (isGrey ? 1 : 2)));
    }

    private void MapBuffers()
    {
        Span<int> request = [WantedBuffers, VideoCapture, Mapped, 0, 0],
            described = stackalloc int[22];
        Require(RequestBuffers, request, "give buffers");
        for (int index = 0; index < request[0]; index++)
        {
            Require(QueryBuffer, Describe(index, described), "give buffers");
            _buffers.Add(
                described[18] >= _frameBytes
                    ? new V4l2Buffer(_device, index, (uint)described[16], described[18], HandBack)
                    : throw new IOException("its buffers are smaller than its pictures")
            );
            HandBack(_buffers[index]);
        }
    }

    private void Require(uint request, Span<int> argument, string deed)
    {
        if (!_device.Call(request, argument))
        {
            throw new IOException(
                Marshal.GetLastPInvokeError() == Busy
                    ? "it gives no picture: is another program using it?"
                    : $"it would not {deed}: {Marshal.GetLastPInvokeErrorMessage()}"
            );
        }
    }
}
