using OpenCvSharp;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Goes through a file's packets without decoding them, to find the first at which the picture changes its shape.
/// </summary>
internal sealed class ShapeChangeFinder : IDisposable
{
    private const int UndecodedFormat = -1,
        IsKeyFrame = 67;

    private readonly VideoCapture _packets;
    private readonly Mat _packet = new();
    private KeyFrameShapes.Reader? _readShape;
    private CodedShape? _shape;
    private long _count;

    public ShapeChangeFinder(string fullPath)
    {
        _packets = new VideoCapture($"file:{fullPath}", VideoCaptureAPIs.FFMPEG);
        if (_packets.IsOpened() && _packets.Set(VideoCaptureProperties.Format, UndecodedFormat))
        {
            _readShape = KeyFrameShapes.For(_packets.FourCC);
        }
    }

    /// <summary>The number of packets before the change, once it has been found.</summary>
    public long? ChangeAt { get; private set; }

    public unsafe void SearchUpTo(long packets)
    {
        for (; _count < packets && ChangeAt is null && _readShape is not null; _count++)
        {
            if (!_packets.Read(_packet))
            {
                _readShape = null;
            }
            else if (
                _packets.Get(IsKeyFrame) != 0
                && _readShape(new(_packet.DataPointer, (int)_packet.Total())) is { } shape
            )
            {
                _shape ??= shape;
                ChangeAt = shape == _shape ? null : _count;
            }
        }
    }

    public void Dispose()
    {
        _packets.Dispose();
        _packet.Dispose();
    }
}
