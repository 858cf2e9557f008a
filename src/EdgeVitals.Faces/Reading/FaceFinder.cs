using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Faces.Reading;

/// <summary>
/// Finds faces in a single picture, whichever way up. The tracker spreads the same search over seconds.
/// </summary>
internal sealed class FaceFinder(IFaceDetector detector)
{
    /// <summary>The search model sees a face of 48 pixels in a tile of this side.</summary>
    private const double TileSide = 720,
        TileOverlap = 120;

    /// <summary>A face that fills its picture is found only with some room around it.</summary>
    private const double CloseUpRoom = 2;

    /// <summary>The most faces that one view gives.</summary>
    private const int MaxInView = 16;

    /// <summary>The faces whose middle lies in a zone, from left to right.</summary>
    public List<Face> All(Frame frame, Box zone)
    {
        var whole = Box.Square(zone.CentreX, zone.CentreY, Math.Max(zone.Width, zone.Height));
        List<Face> found = [];
        Search(frame, whole, found);
        if (whole.Width > TileSide)
        {
            foreach (double y in Centres(zone.Y, zone.Height))
            {
                foreach (double x in Centres(zone.X, zone.Width))
                {
                    Search(frame, Box.Square(x, y, TileSide), found);
                }
            }
        }

        if (found.Count == 0)
        {
            Search(frame, Box.Square(zone.CentreX, zone.CentreY, CloseUpRoom * whole.Width), found);
        }

        return [.. found.Where(face => zone.Contains(face.X, face.Y)).OrderBy(face => face.X)];
    }

    /// <summary>
    /// The face that a bed's tracker follows, where it is in this frame; null if there is none, or it cannot be seen
    /// now.
    /// </summary>
    public Face? Tracked(Frame frame, BedView view) =>
        view.TrackedFace is { } expected
        && FaceCheck.Look(detector, frame, expected) is { Score: >= FaceCheck.KnownFaceScore } face
            ? face
            : null;

    private static IEnumerable<double> Centres(double start, double length)
    {
        int count = Math.Max(1, (int)Math.Ceiling((length - TileOverlap) / (TileSide - TileOverlap)));
        double stride = count == 1 ? 0 : (length - TileSide) / (count - 1);
        return Enumerable.Range(0, count).Select(i => start + (length / 2) + ((i - ((count - 1) / 2.0)) * stride));
    }

    private static bool IsAmong(Face face, List<Face> known) =>
        known.Exists(other => face.DistanceTo(other) < 0.6 * Math.Max(face.Size, other.Size));

    private void Search(Frame frame, Box square, List<Face> found)
    {
        Span<Face> candidates = stackalloc Face[MaxInView];
        for (int quarter = 0; quarter < 4; quarter++)
        {
            var view = new FaceView(square.CentreX, square.CentreY, square.Width, quarter * Math.PI / 2, Search: true);
            foreach (Face candidate in candidates[..detector.Detect(frame, view, candidates)])
            {
                if (
                    !IsAmong(candidate, found)
                    && FaceCheck.Confirm(detector, frame, candidate, isFirst: true) is { } face
                    && !IsAmong(face, found)
                )
                {
                    found.Add(face);
                }
            }
        }
    }
}
