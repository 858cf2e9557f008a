using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tracking;

/// <summary>Every face in one zone: finds new ones, follows them, and forgets the lost.</summary>
/// <param name="beds">How many zones share the camera.</param>
internal sealed class FaceRoster(Box zone, IFaceDetector detector, int maxFaces, int beds = 1)
{
    /// <summary>Lenient, because the search model is unsure of sideways faces and every candidate is checked.</summary>
    private const double CandidateScore = 0.35;

    /// <summary>Faces nearer than this many widths are the same face.</summary>
    private const double SameWidths = 0.5;

    /// <summary>Below this a face has too few pixels to track, let alone measure.</summary>
    private const double MinFacePixels = 20;

    /// <summary>Clutter can offer many candidates; no more than this many are turned down in one search.</summary>
    private const int MaxRejections = 2;

    /// <summary>
    /// Runs of the quick model a second, for each face that the zone may hold: what it takes to follow one that moves.
    /// </summary>
    private const double RunsPerFace = 0.5;

    private readonly FaceSearch _search = new(zone, beds);
    private readonly RationedDetector _detector = new(detector, RunsPerFace * maxFaces);

    public List<FaceTrack> Tracks { get; } = [];

    public void Update(Frame frame)
    {
        for (int i = Tracks.Count - 1; i >= 0; i--)
        {
            FaceTrack track = Tracks[i];
            track.Follow(frame, _detector, zone);
            Face face = track.Face;
            if (
                track.IsLost
                || face.Size < MinFacePixels
                || !zone.Grown(face.Size / 2).Contains(face.X, face.Y)
                || RepeatsAnOlderTrack(i)
            )
            {
                Tracks.RemoveAt(i);
                _search.Revisit(face);
            }
        }

        _detector.Earn(frame.TimeSeconds);
        if (_detector.HasCredit && Tracks.Count < maxFaces && _search.Next(frame, Tracks) is { } view)
        {
            Search(frame, view);
        }
    }

    /// <summary>Whether another face is close enough to hide part of this one, or to lend it its colour.</summary>
    public bool IsCrowded(FaceTrack track)
    {
        foreach (FaceTrack other in Tracks)
        {
            if (other != track && other.Face.DistanceTo(track.Face) < 0.55 * (other.Face.Size + track.Face.Size))
            {
                return true;
            }
        }

        return false;
    }

    private void Search(Frame frame, FaceView view)
    {
        Span<Face> candidates = stackalloc Face[12];
        int rejections = 0;
        foreach (Face candidate in candidates[.._detector.Detect(frame, view, candidates)])
        {
            if (candidate.Score < CandidateScore || !zone.Contains(candidate.X, candidate.Y) || IsTracked(candidate))
            {
                continue;
            }

            if (
                FaceCheck.Confirm(_detector, frame, candidate, isFirst: Tracks.Count == 0)
                    is { Size: >= MinFacePixels } face
                && zone.Contains(face.X, face.Y)
                && !IsTracked(face)
            )
            {
                Tracks.Add(new FaceTrack(frame, face, zone));
            }
            else
            {
                rejections++;
            }

            if (rejections == MaxRejections || Tracks.Count == maxFaces)
            {
                return;
            }
        }
    }

    private bool IsTracked(Face face)
    {
        foreach (FaceTrack track in Tracks)
        {
            if (track.Face.DistanceTo(face) < SameWidths * Math.Max(face.Size, track.Face.Size))
            {
                return true;
            }
        }

        return false;
    }

    private bool RepeatsAnOlderTrack(int index)
    {
        Face face = Tracks[index].Face;
        for (int i = 0; i < index; i++)
        {
            // Both must be sure of their picture: a face that hides another is not the same face.
            if (
                !Tracks[i].IsDoubtful
                && !Tracks[index].IsVisitor
                && Tracks[i].Face.DistanceTo(face) < SameWidths / 2 * face.Size
            )
            {
                return true;
            }
        }

        return false;
    }
}
