using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tracking;

/// <summary>
/// Asks the quick model whether there is a face at a place, on a crop that is turned to stand it upright.
/// </summary>
internal static class FaceCheck
{
    /// <summary>
    /// Clutter reaches this in one look now and then, but not as the mean of two; a face from the front scores about
    /// 0.9.
    /// </summary>
    private const double NewFaceScore = 0.75;

    /// <summary>More is asked of a second face, because mistaking clutter for one would silence the first.</summary>
    private const double SecondFaceScore = 0.82;

    /// <summary>A face that has been followed here needs less proof, and may be half turned away.</summary>
    public const double KnownFaceScore = 0.5;

    /// <summary>The crop's side in face widths: the framing that the model knows best.</summary>
    private const double Framing = 2.4;

    /// <summary>The model reads the angle of a face that is within this of upright.</summary>
    private const double UprightRadians = 0.35;

    /// <summary>The face nearest to the expected one, seen at the expected angle.</summary>
    public static Face? Look(IFaceDetector detector, Frame frame, Face expected)
    {
        Span<Face> faces = stackalloc Face[4];
        int count = detector.Detect(
            frame,
            new FaceView(expected.X, expected.Y, Framing * expected.Size, expected.AngleRadians, Search: false),
            faces
        );
        Face? nearest = null;
        foreach (Face face in faces[..count])
        {
            if (
                face.DistanceTo(expected) < (nearest?.DistanceTo(expected) ?? 0.7 * expected.Size)
                && face.Size / expected.Size is > 0.55 and < 1.8
            )
            {
                nearest = face;
            }
        }

        return nearest;
    }

    /// <summary>
    /// Confirms what a search found and finds its true angle, which a search often gets wrong for a face that is not
    /// upright.
    /// </summary>
    public static Face? Confirm(IFaceDetector detector, Frame frame, Face candidate, bool isFirst)
    {
        Face best = default;
        for (int quarter = 0; quarter < 4; quarter++)
        {
            Face guess = candidate with { AngleRadians = candidate.AngleRadians + (quarter * Math.PI / 2) };
            Face? seen = Look(detector, frame, guess);
            for (int retry = 0; retry < 2 && seen is { } turned && turned.TurnFrom(guess) > UprightRadians; retry++)
            {
                guess = turned;
                seen = Look(detector, frame, guess);
            }

            best = seen is { } face && face.Score > best.Score && face.TurnFrom(guess) <= UprightRadians ? face : best;
        }

        // One more look, now well framed, gives the size and place that later checks will agree with.
        return
            best.Score >= KnownFaceScore
            && Look(detector, frame, best) is { } final
            && (best.Score + final.Score) / 2 >= (isFirst ? NewFaceScore : SecondFaceScore)
            ? final
            : null;
    }
}
