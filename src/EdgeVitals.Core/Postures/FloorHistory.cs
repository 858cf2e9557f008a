using System.Numerics;

namespace EdgeVitals.Core.Postures;

/// <summary>
/// How someone came to be beside the bed. A body that looks upright may be lying with its head away from the camera:
/// it is, if it rolled out and has taken no step, or has lost most of its height.
/// </summary>
internal struct FloorHistory
{
    /// <summary>An upright body that shifts by this many torso lengths walks, and so does not lie.</summary>
    private const float StepTorsos = 0.8f;

    /// <summary>A squat is half as high as standing. Someone who is below this share of it lies.</summary>
    private const float FlatShare = 0.36f;

    /// <summary>
    /// Someone who lies stretched out is at least this share of the bed's length, though further away.
    /// </summary>
    private const float LaidOutShare = 0.4f;

    /// <summary>From the ceiling, a body that points this far from the way that standing ones lean is level.</summary>
    private const float LevelDegrees = 45;

    private Vector2? _firstPlace;
    private bool _hasRolledOut;
    private bool _hasWalked;
    private float _stature;

    /// <param name="stance">Standing or crouching, as this one skeleton shows it.</param>
    public Stance Reconsider(Skeleton body, Stance stance, Mattress bed, bool couldBeRollingOut)
    {
        _hasRolledOut |= _firstPlace is null && couldBeRollingOut;

        // A body that rolls out is still on its way for a moment.
        _firstPlace = _hasRolledOut && couldBeRollingOut ? body.Centre : _firstPlace ?? body.Centre;
        _hasWalked |= Vector2.Distance(body.Centre, _firstPlace.Value) > StepTorsos * body.Torso.Length();

        float height = body.Most.Y - body.Least.Y;
        bool isFlat = bed.Viewpoint != Viewpoint.Above && body.Ankles.IsSeen && height < FlatShare * _stature;
        _stature = stance == Stance.Standing && !isFlat ? height : _stature;

        bool isClearOfBed = bed.DistanceTo(body.Centre) > 0 && bed.DistanceTo(body.Hips.Place) > 0;
        bool isLaidOut = Vector2.Distance(body.Top, body.Feet) > LaidOutShare * bed.Length;
        bool isLevel =
            bed.IsUprightFromAbove && Directions.DegreesBetween(body.Torso, bed.UpAt(body.Centre)) > LevelDegrees;
        bool liesStretched = (_hasRolledOut || isLevel) && isLaidOut && !_hasWalked;
        return isClearOfBed && (isFlat || liesStretched) ? Stance.Down : stance;
    }
}
