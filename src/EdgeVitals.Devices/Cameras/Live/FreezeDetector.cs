using System.Runtime.InteropServices;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Notices a camera that repeats one picture. A working sensor's noise makes every frame differ, unless it is clipped
/// to black. A codec repeats the picture of a patient who lies still, and that must reach the beds.
/// </summary>
internal sealed class FreezeDetector
{
    /// <summary>With the second that a bed waits for a frame, this gives no_camera within 3 s.</summary>
    private const double FrozenSeconds = 0.8;

    /// <summary>Any codec has sent a key frame by then, and the bed has long since sounded.</summary>
    private const double CodedFrozenSeconds = 120;

    private const int SampledRows = 8;
    private const byte Black = 20;

    private readonly CodecSigns _codec = new();
    private uint _sample;
    private uint? _whole;
    private double _changedAt;

    /// <param name="origin">Whether a codec may lie between the sensor and the frame.</param>
    public bool IsFrozen(Frame frame, Coding origin = Coding.None)
    {
        // A few rows tell almost all frames apart; the whole picture is read only when they do not.
        Plane plane = frame.InPlace(0);
        uint sample = 0;
        for (int i = 0; i < SampledRows; i++)
        {
            sample = Checksum(sample, plane.Row(((2 * i) + 1) * plane.Height / (2 * SampledRows)));
        }

        uint? whole = sample == _sample && !IsBlack(plane) ? Checksum(frame) : null;
        if (whole is null || (_whole is not null && whole != _whole))
        {
            _changedAt = frame.TimeSeconds;
        }

        _sample = sample;
        _whole = whole;
        if (origin == Coding.Unknown)
        {
            _codec.Add(plane);
        }

        bool isCoded = origin == Coding.Coded || (origin == Coding.Unknown && _codec.IsSure);
        return frame.TimeSeconds - _changedAt > (isCoded ? CodedFrozenSeconds : FrozenSeconds);
    }

    private static bool IsBlack(Plane plane)
    {
        for (int y = 0; y < plane.Height; y++)
        {
            ReadOnlySpan<byte> row = plane.Row(y);
            if (plane.Step == 1 ? row.ContainsAnyExceptInRange((byte)0, Black) : HasLightPixel(row, plane.Step))
            {
                return false;
            }
        }

        return true;
    }

    private static bool HasLightPixel(ReadOnlySpan<byte> row, int step)
    {
        for (int at = 0; at < row.Length; at += step)
        {
            if (row[at] > Black)
            {
                return true;
            }
        }

        return false;
    }

    private static uint Checksum(Frame frame)
    {
        uint sum = 0;
        for (int index = 0; index < frame.Format.PlaneCount; index++)
        {
            sum = Checksum(sum, frame.InPlace(index).Pixels);
        }

        return sum;
    }

    private static uint Checksum(uint sum, ReadOnlySpan<byte> bytes)
    {
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            sum = System.Numerics.BitOperations.Crc32C(sum, word);
        }

        return sum;
    }
}
