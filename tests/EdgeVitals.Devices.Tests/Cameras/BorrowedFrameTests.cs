using System.Buffers;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Devices.Tests.Scenarios;

namespace EdgeVitals.Devices.Tests.Cameras;

/// <summary>
/// YUYV and grey, read where a camera left them. The kernel's side is tested on the emulated machine.
/// </summary>
public class BorrowedFrameTests
{
    [Fact]
    public void Picture_OfAnyWidthAndPadding_ReadsAsItsPlanarTwin()
    {
        var random = new Random(3);
        for (int run = 0; run < 300; run++)
        {
            using var planar = new Frame(
                new FrameFormat(
                    2 * random.Next(1, 40),
                    random.Next(1, 20),
                    run % 3 == 0 ? PixelLayout.Mono : PixelLayout.Yuv422
                )
            );
            random.NextBytes(planar.Bytes);
            using Frame packed = Pack(planar, padding: random.Next(9), out Loan loan);
            var box = new Box(
                random.Next(-5, 70) + random.NextDouble(),
                random.Next(-3, 15),
                1 + (60 * random.NextDouble()),
                1 + random.Next(20)
            );
            float[] expected = new float[27],
                actual = new float[27];
            ColourGrid.Read(planar, box, 3, expected);
            ColourGrid.Read(packed, box, 3, actual);
            Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-3);
            Assert.Equal((ExposureGovernor.Brightness(planar), 0), (ExposureGovernor.Brightness(packed), loan.Returns));
            Assert.Equal(planar.Bytes, packed.Bytes);
            packed.Dispose();
            Assert.Equal(1, loan.Returns);
        }
    }

    [Fact]
    public void Patient_InYuyv_GivesTheSameReadings_WithoutAFrameBeingCopied()
    {
        using var camera = new SimulatedCamera(Filmed.Bed(1) with { FramesPerSecond = 10 }, 25);
        using var detector = new BlazeFaceDetector();
        Ward planarWard = new(new WardOptions(), detector),
            packedWard = new(new WardOptions(), detector);
        List<BedReading> expected = [],
            actual = [];
        var freeze = new FreezeDetector();
        for (; camera.Read(CancellationToken.None) is { } drawn; drawn.Dispose())
        {
            using Frame planar = As422(drawn),
                packed = Pack(planar, padding: 6, out Loan loan);
            planarWard.Push(planar, expected);
            packedWard.Push(packed, actual);
            Assert.Equal((false, 0), (freeze.IsFrozen(packed), loan.Returns));
        }

        Assert.Equal(expected, actual);
        Assert.True(actual[^1] is { Pulse.Bpm: not null, Breathing.Bpm: not null });
    }

    private static Frame As422(Frame drawn)
    {
        var frame = new Frame(new FrameFormat(drawn.Format.Width, drawn.Format.Height, PixelLayout.Yuv422))
        {
            TimeSeconds = drawn.TimeSeconds,
        };
        for (int index = 0; index < 3; index++)
        {
            for (int y = 0; y < frame.Format.Height; y++)
            {
                drawn.Plane(index).Row(index == 0 ? y : y / 2).CopyTo(frame.Plane(index).Row(y));
            }
        }

        return frame;
    }

    private static Frame Pack(Frame planar, int padding, out Loan loan)
    {
        FrameFormat format = planar.Format;
        int perPixel = format.PlaneCount == 1 ? 1 : 2,
            stride = (perPixel * format.Width) + padding;
        byte[] bytes = new byte[(stride * format.Height) - padding];
        for (int y = 0; y < format.Height; y++)
        {
            Span<byte> luma = planar.Plane(0).Row(y),
                u = planar.Plane(perPixel - 1).Row(y),
                v = planar.Plane(format.PlaneCount - 1).Row(y);
            for (int x = 0; x < format.Width; x++)
            {
                bytes[(y * stride) + (perPixel * x) + perPixel - 1] = x % 2 == 0 ? u[x / 2] : v[x / 2];
                bytes[(y * stride) + (perPixel * x)] = luma[x];
            }
        }

        var frame = new Frame(format) { TimeSeconds = planar.TimeSeconds };
        frame.Borrow(loan = new Loan(bytes), stride);
        return frame;
    }

    private sealed class Loan(byte[] bytes) : IMemoryOwner<byte>
    {
        public int Returns { get; private set; }

        public Memory<byte> Memory => bytes;

        public void Dispose() => Returns++;
    }
}
