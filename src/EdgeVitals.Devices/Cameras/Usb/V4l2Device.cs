using System.Runtime.InteropServices;
using System.Text;
using EdgeVitals.Devices.Native;
using Microsoft.Win32.SafeHandles;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A camera's formats and controls, through a descriptor of our own, so that they work the same beside any decoder. See
/// linux/videodev2.h.
/// </summary>
internal sealed class V4l2Device : IV4l2Controls, IDisposable
{
    public const int Yuyv = 0x56595559,
        Grey = 0x59455247,
        Mjpeg = 0x47504A4D;

    private const uint QueryCapabilities = 0x80685600,
        QueryControl = 0xC0445624,
        GetControl = 0xC008561B,
        SetControl = 0xC008561C;
    private const uint ListFormats = 0xC0405602,
        ListIntervals = 0xC034564B;
    private const int StreamingFlag = 0x04000000;
    private const int NotPermitted = 1,
        NotFound = 2,
        AccessDenied = 13;

    private readonly SafeFileHandle _handle;
    private bool _canStream;

    /// <exception cref="IOException">It is missing, forbidden, or no camera that V4L2 can read.</exception>
    public V4l2Device(string path)
    {
        int descriptor = Libc.Open(path, Libc.ReadWrite | Libc.NonBlocking | Libc.CloseOnExec);
        _handle =
            descriptor >= 0
                ? new SafeFileHandle(descriptor, ownsHandle: true)
                : throw new IOException(
                    Marshal.GetLastPInvokeError() switch
                    {
                        NotFound => "no such device: is it plugged in?",
                        NotPermitted or AccessDenied =>
                            $"permission denied: the user {Environment.UserName} must be in the group video",
                        _ => Marshal.GetLastPInvokeErrorMessage(),
                    }
                );
        if (WhyUnusable() is { } problem)
        {
            Dispose();
            throw new IOException(problem);
        }
    }

    public SafeFileHandle Handle => _handle;

    /// <summary>Whether it has a format at any size, and can stream it through mapped buffers.</summary>
    public bool Streams(int fourCc)
    {
        // index, type (1 is capture), flags, a name of 32 bytes, format.
        Span<int> entry = stackalloc int[16];
        for (entry[1] = 1; _canStream && entry[0] < 256 && Call(ListFormats, entry); entry[0]++)
        {
            if (entry[11] == fourCc)
            {
                return true;
            }
        }

        return false;
    }

    public bool Call(uint request, Span<int> argument) => Libc.DeviceControl(_handle, request, argument) >= 0;

    /// <summary>The highest rate that it offers in a format and size, or 0.</summary>
    public double TopFramesPerSecond(int fourCc, int width, int height)
    {
        // index, format, width, height, type; then the interval as a fraction, or the least of a range.
        double top = 0;
        for (
            Span<int> entry = [0, fourCc, width, height, 0, 0, 0, 0, 0, 0, 0, 0, 0];
            entry[0] < 256 && Call(ListIntervals, entry);
            entry[0]++
        )
        {
            top = Math.Max(top, entry[5] > 0 ? (double)entry[6] / entry[5] : 0);
        }

        return top;
    }

    public (int Min, int Max, int Default)? Range(V4l2Control control)
    {
        // id, type, a name of 32 bytes, minimum, maximum, step, default, flags.
        Span<int> query = stackalloc int[17];
        query[0] = (int)control;
        return Call(QueryControl, query) ? (query[10], query[11], query[13]) : null;
    }

    public int? Get(V4l2Control control)
    {
        Span<int> pair = [(int)control, 0];
        return Call(GetControl, pair) ? pair[1] : null;
    }

    public bool Set(V4l2Control control, int value) => Call(SetControl, [(int)control, value]) && Get(control) == value;

    public void Dispose() => _handle.Dispose();

    private string? WhyUnusable()
    {
        // The driver's name comes first; word 22 holds what this node can do, and its lowest bit is plain capture.
        Span<int> answer = stackalloc int[26];
        bool answers = Call(QueryCapabilities, answer);
        _canStream = (answer[22] & StreamingFlag) != 0;
        return !answers
            ? "it is not a V4L2 device"
            : Encoding.ASCII.GetString(MemoryMarshal.AsBytes(answer[..4])).TrimEnd('\0') switch
            {
                "unicam" or "unicam-legacy" or "rp1-cfe" => "it is a Raspberry Pi CSI camera: use `source: rpicam`",
                "tegra-video" => "it is a Jetson CSI camera: use `source: jetson`",
                _ => (answer[22] & 1) == 0
                    ? "this node gives no pictures: use the one in /dev/v4l/by-id that ends in index0"
                    : null,
            };
    }
}
