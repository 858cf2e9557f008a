using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tracking;

/// <summary>
/// One face through time: the patch tracker moves it in every frame, and the detector vouches for it now and then.
/// </summary>
internal sealed class FaceTrack
{
    /// <summary>Below this match the face has turned or is partly hidden, and the detector is asked at once.</summary>
    private const double DoubtMatch = 0.85;

    /// <summary>Above this nothing has changed, and the detector has little to add.</summary>
    private const double SameMatch = 0.97;

    private const double StillCheckSeconds = 5,
        CheckSeconds = 2,
        DoubtCheckSeconds = 0.3;

    /// <summary>After this long in doubt there is no number, and after twice as long no face.</summary>
    private const double MaxDoubtSeconds = 1;

    /// <summary>A thing that keeps its look but fails this many checks in a row was never a face.</summary>
    private const int MaxFailedChecks = 8;

    /// <summary>
    /// The detector's box jitters by a few per cent, so it corrects the tracker's only when they differ by more than
    /// this.
    /// </summary>
    private const double SlackWidths = 0.15,
        SlackRadians = 0.3;

    private readonly PatchTracker _tracker = new();
    private double _angleRadians,
        _lastCheck,
        _lastSure,
        _now;
    private int _failedChecks;

    public FaceTrack(Frame frame, Face face, Box zone)
    {
        FirstSeen = _lastCheck = _lastSure = _now = frame.TimeSeconds;
        Look = Appearance.Of(frame, face, zone);
        Anchor(frame, face);
        BeforeCorrection = Face;
    }

    public double FirstSeen { get; }

    public Face Face => new(_tracker.Box.CentreX, _tracker.Box.CentreY, _tracker.Box.Width, _angleRadians, 1);

    /// <summary>
    /// Where the tracker alone had the face in this frame. If that is not <see cref="Face"/>, the detector has moved
    /// the box.
    /// </summary>
    public Face BeforeCorrection { get; private set; }

    /// <summary>How the face looked when it was last vouched for.</summary>
    public Appearance Look { get; private set; }

    public ReadOnlySpan<float> Motion => _tracker.Motion;

    public bool IsDoubtful =>
        _now - _lastSure > (_tracker.Match < PatchTracker.LostMatch ? DoubtCheckSeconds : MaxDoubtSeconds);

    public bool IsLost => _now - _lastSure > 2 * MaxDoubtSeconds || _failedChecks >= MaxFailedChecks;

    /// <summary>Whether this is known not to be the patient.</summary>
    public bool IsVisitor { get; set; }

    /// <summary>
    /// Whether this face just now lies where the patient's cannot: far from their chest, or on someone who came in.
    /// </summary>
    public bool IsApart { get; set; }

    /// <summary>It has been the patient's, in a place that no visitor had reached.</summary>
    public bool WasHereFirst { get; set; }

    public void Follow(Frame frame, IFaceDetector detector, Box zone)
    {
        _tracker.Follow(frame);
        _now = frame.TimeSeconds;
        BeforeCorrection = Face;
        _lastSure = _tracker.Match >= DoubtMatch ? _now : _lastSure;
        double interval =
            _tracker.Match < DoubtMatch ? DoubtCheckSeconds
            : _tracker.Match < SameMatch || _failedChecks > 0 ? CheckSeconds
            : StillCheckSeconds;
        if (_now - _lastCheck >= interval)
        {
            Check(frame, detector, zone);
        }
    }

    private void Check(Frame frame, IFaceDetector detector, Box zone)
    {
        _lastCheck = _now;
        if (FaceCheck.Look(detector, frame, Face) is not { Score: >= FaceCheck.KnownFaceScore } seen)
        {
            _failedChecks++;
            return;
        }

        // With the old picture gone, a face in its place may be another's.
        Appearance look = Appearance.Of(frame, seen, zone);
        if (_tracker.Match < DoubtMatch && look.Difference(Look) > 1)
        {
            return;
        }

        _failedChecks = 0;
        _lastSure = _now;
        Look = look;
        if (
            seen.DistanceTo(Face) > SlackWidths * seen.Size
            || Math.Abs(Math.Log(seen.Size / Face.Size)) > SlackWidths
            || seen.TurnFrom(Face) > SlackRadians
        )
        {
            Anchor(frame, seen);
        }
        else if (_tracker.Match < SameMatch)
        {
            Anchor(frame, Face);
        }
    }

    private void Anchor(Frame frame, Face face)
    {
        _angleRadians = face.AngleRadians;
        _tracker.Anchor(frame, Box.Square(face.X, face.Y, face.Size));
    }
}
