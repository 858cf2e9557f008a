using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Tests.Beds;

public class WardTests
{
    [Fact]
    public void Frames_OfAnyShapeWithAFaceAnywhere_GiveOneSoundReadingASecondAndNoNumber()
    {
        var random = new Random(1);
        int[] sides = [1, 2, 3, 15, 17, 40, 97];
        for (int run = 0; run < 48; run++)
        {
            var format = new FrameFormat(
                sides[random.Next(sides.Length)],
                sides[random.Next(sides.Length)],
                (PixelLayout)random.Next(5)
            );
            Zone zone = run % 3 == 0 ? new Zone(0.9, 0.5, 0.1, 0.01) : Zone.Whole;
            Box box = zone.In(format);
            var face = new Face(
                box.X + (box.Width * random.NextDouble()),
                box.Y + (box.Height * random.NextDouble()),
                random.Next(20, 200),
                random.Next(7),
                1
            );
            var ward = new Ward(
                new WardOptions { Beds = [new BedPlan("b", zone, (Site)(run % 4))], AllFaces = run % 8 == 4 },
                new OneFace(face)
            );
            var readings = new List<BedReading>();
            using var frame = new Frame(format);
            byte[] still =
            [
                .. Enumerable
                    .Range(0, format.ByteCount)
                    .Select(_ => (byte)(run % 5 == 0 ? 255 * (run % 2) : random.Next(250))),
            ];
            for (int i = 0; i <= 240; i++)
            {
                still
                    .Select(level => (byte)(level + (run % 5 == 0 ? 0 : random.Next(5))))
                    .ToArray()
                    .CopyTo(frame.Bytes);
                frame.TimeSeconds = i / 10.0;
                ward.Push(frame, readings);
            }

            Assert.Equal(Enumerable.Range(1, 24), readings.Select(reading => (int)reading.Second));
            Assert.All(readings.SelectMany(reading => new[] { reading.Pulse, reading.Breathing }), vital =>
                Assert.True(
                    vital is { Bpm: null, Confidence: >= 0 and <= 1 },
                    $"run {run}, {format.Width}x{format.Height} {format.Layout}: {vital}"
                )
            );
            Assert.All(ward.Describe(readings[0].Bed)!.Spectrum, power => Assert.InRange(power, 0, 1.001f));
        }
    }

    [Fact]
    public void Time_ThatRunsBackwardsOrStops_IsIgnoredAndThenSaysNoCamera()
    {
        var ward = new Ward(new WardOptions { Beds = [new BedPlan("b", Zone.Whole, Site.Skin)] }, new OneFace(default));
        var readings = new List<BedReading>();
        using var frame = new Frame(new FrameFormat(8, 8, PixelLayout.Mono));
        foreach (double time in new[] { 0, 0.9, 1.2, 0.3, double.NaN, 1.2, 1.9 })
        {
            frame.TimeSeconds = time;
            ward.Push(frame, readings);
        }

        ward.AdvanceWithoutPicture(4, readings);
        Assert.Equal(
            [
                (1, VitalStatus.LowLight),
                (2, VitalStatus.LowLight),
                (3, VitalStatus.NoCamera),
                (4, VitalStatus.NoCamera),
            ],
            readings.Select(reading => (reading.Second, reading.Pulse.Status))
        );
    }

    private sealed class OneFace(Face face) : IFaceDetector
    {
        public int Detect(Frame frame, FaceView view, Span<Face> faces)
        {
            faces[0] = face;
            return 1;
        }
    }
}
