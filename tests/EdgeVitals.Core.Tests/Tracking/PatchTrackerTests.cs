using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Tests.Tracking;

public class PatchTrackerTests
{
    [Theory]
    [InlineData(0.13, -0.07, 1)]
    [InlineData(3.4, 2.2, 1)]
    [InlineData(0.5, 0.25, 0.6)]
    public void Follow_APictureThatShiftsAndDims_FindsItToATwentiethOfAPixel(double x, double y, double gain)
    {
        var tracker = new PatchTracker();
        tracker.Anchor(Blobs(0, 0, 1), Box.Square(60, 60, 72));
        tracker.Follow(Blobs(x, y, gain));
        Assert.Equal(60 + x, tracker.Box.CentreX, 0.05);
        Assert.Equal(60 + y, tracker.Box.CentreY, 0.05);
        Assert.True(tracker.Match > 0.99);
    }

    [Fact]
    public void Follow_APictureThatIsGone_StaysWhereItWasAndSaysSo()
    {
        var tracker = new PatchTracker();
        tracker.Anchor(Blobs(0, 0, 1), Box.Square(60, 60, 72));
        tracker.Follow(Blobs(0, 0, 0));
        Assert.Equal(Box.Square(60, 60, 72), tracker.Box);
        Assert.True(tracker.Match < PatchTracker.LostMatch);
    }

    private static Frame Blobs(double shiftX, double shiftY, double gain)
    {
        var frame = new Frame(new FrameFormat(120, 120, PixelLayout.Mono));
        for (int i = 0; i < frame.Bytes.Length; i++)
        {
            double x = (i % 120) - shiftX,
                y = (i / 120) - shiftY;
            frame.Bytes[i] = (byte)
                Math.Round(
                    gain * (128 + (50 * Math.Sin(x / 7) * Math.Cos(y / 9)) + (30 * Math.Sin((x + (2 * y)) / 13)))
                );
        }

        return frame;
    }
}
