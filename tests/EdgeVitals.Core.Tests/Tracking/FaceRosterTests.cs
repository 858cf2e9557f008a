using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Tests.Tracking;

public class FaceRosterTests
{
    [Fact]
    public void Search_InAPictureThatNeverRests_GoesOnButWithinItsRation()
    {
        var random = new Random(1);
        var clutter = new Clutter();
        var roster = new FaceRoster(new Box(0, 0, 64, 64), clutter, maxFaces: 4);
        using var frame = new Frame(new FrameFormat(64, 64, PixelLayout.Mono));
        for (int i = 0; i < 1200; i++)
        {
            random.NextBytes(frame.Bytes);
            frame.TimeSeconds = i / 10.0;
            roster.Update(frame);
        }

        // The second minute, when the savings are spent: 2 runs a second, of which a search takes 4 and its refusal 4
        // more.
        double[] searches = [.. clutter.SearchSeconds.Where(seconds => seconds >= 60)];
        Assert.InRange(searches.Length, 14, 16);
        Assert.All(searches.Zip(searches.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 3.5, 4.5));
    }

    /// <summary>Every search offers a face that no check confirms.</summary>
    private sealed class Clutter : IFaceDetector
    {
        public List<double> SearchSeconds { get; } = [];

        public int Detect(Frame frame, FaceView view, Span<Face> faces)
        {
            if (!view.Search)
            {
                return 0;
            }

            SearchSeconds.Add(frame.TimeSeconds);
            faces[0] = new Face(32, 32, 24, 0, 0.5);
            return 1;
        }
    }
}
