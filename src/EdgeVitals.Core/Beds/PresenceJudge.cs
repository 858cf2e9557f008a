using EdgeVitals.Core.Breathing;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// Fills and empties a bed from its movements. A vital, or a body that turns over, fills it. Only a movement that
/// begins on the body and leaves the zone empties it: a blanket that is left behind is as still as an arrest, and
/// nothing else tells the two apart.
/// </summary>
internal sealed class PresenceJudge(
    MotionField field,
    MovementTracker movements,
    BreathingMonitor breathing,
    Occupancy occupancy
)
{
    /// <summary>The least that a moving body touches: 4% of the zone.</summary>
    public const int BodyBlocks = 8;

    /// <summary>A lamp or a jolt is over sooner than this.</summary>
    private const double LeastMovementSeconds = 0.5;

    /// <summary>
    /// A body that leaves has touched this share of its chest, and crosses the edge this far away and this wide. An arm
    /// is narrower.
    /// </summary>
    private const double LeavingChestShare = 0.15,
        LeavingBlocks = 2.5;
    private const int ExitBlocks = 2;

    /// <summary>
    /// A departure counts after this long without a vital, and no sooner than the second after it is a vital the
    /// leaver's no more.
    /// </summary>
    private const double ConfirmSeconds = 7,
        LingerSeconds = 4;

    /// <summary>Someone who has not breathed for this long does not get up: whoever left was somebody else.</summary>
    private const int TooStillToLeaveSeconds = 15;

    /// <summary>Someone who lies this long where the patient lay is the patient again.</summary>
    private const double ReturnSeconds = 10;

    /// <summary>
    /// A machine is smaller than this share of the zone, and never rests in this share of its blocks.
    /// </summary>
    private const double MachineShare = 0.15,
        RestlessShare = 0.8;

    private double _leftAt = double.NegativeInfinity;
    private int _stillBeforeMoving;

    /// <summary>While movement is all that has filled the bed: the blocks that moved.</summary>
    private BlockSet _onlyEvidence;

    /// <summary>Where the last patient lay, until a vital is read again.</summary>
    public BlockSet FormerChest { get; private set; }

    /// <summary>Whether the patient seems to have left, which is not yet confirmed.</summary>
    public bool IsLeaving { get; private set; }

    private ChestPlace Place => breathing.Place;

    public void Forget()
    {
        IsLeaving = false;
        FormerChest = _onlyEvidence = default;
    }

    /// <summary>A movement that is no visitor's has gone a step further.</summary>
    public void NoteStep(Movement movement)
    {
        if (movement.Began == field.Now && !Place.HasMoved)
        {
            _stillBeforeMoving = occupancy.HasBreathed ? breathing.SecondsWithoutBreath : 0;
        }

        // What reaches the zone's edge may be somebody's arm from outside.
        bool isBody =
            movement.Touched.Count >= BodyBlocks
            && 2 * movement.Sustained.Count >= BodyBlocks
            && !movement.Touched.Overlaps(field.Grid.Rim)
            && field.Grid.Outwardness(movement.Touched) < Movement.EdgeOutwardness;
        bool hasJustLeft = field.Now - _leftAt < 2 * ConfirmSeconds;
        if (!isBody || hasJustLeft || (occupancy.Presence == Presence.InBed && _onlyEvidence.IsEmpty))
        {
            return;
        }

        if (!occupancy.IsExpected || !_onlyEvidence.IsEmpty)
        {
            _onlyEvidence |= movement.Touched;
        }

        if (!Place.IsKnown || Place.Area.Overlaps(movement.Touched))
        {
            occupancy.Fill();
        }
    }

    public void NoteEnd(Movement movement)
    {
        if (!movement.EndsAtTheEdge)
        {
            return;
        }

        if (movement.IsVisitor)
        {
            NoteVisitorGone(movement);
        }
        else if (IsDeparture(movement))
        {
            // The floor that a walker has crossed looks as before. The foot of a blanket that was kicked does not.
            bool isPlain =
                !movement.IsMixed
                && movement.Exit.ShareIn(field.Changed(movement.Exit)) < 0.5
                && _stillBeforeMoving < TooStillToLeaveSeconds;
            if (isPlain)
            {
                IsLeaving = true;
                _leftAt = movement.LastMoved;
            }
            else
            {
                occupancy.LoseSight();
            }
        }

        if (!IsLeaving && _onlyEvidence.ShareIn(movement.Touched) > RestlessShare)
        {
            // All that ever moved in the bed has gone out of it.
            Forget();
            occupancy.Begin(Presence.Unknown);
        }
    }

    /// <summary>Call once a second.</summary>
    public void NoteSecond(bool hasVital)
    {
        double sinceLeaving = field.Now - _leftAt;
        if (hasVital && sinceLeaving > LingerSeconds)
        {
            Forget();
            occupancy.Fill();
        }
        else if (IsLeaving && sinceLeaving > ConfirmSeconds)
        {
            Empty();
        }
        else if (IsOnlyAMachine())
        {
            Forget();
            occupancy.Begin(Presence.Unknown);
        }
        else if (HasReturned())
        {
            occupancy.Fill();
        }
    }

    private bool IsDeparture(Movement movement)
    {
        BlockSet from = Place.IsKnown ? Place.Chest : movement.Origin;
        bool beganOnTheBody = Place.IsKnown
            ? Place.Chest.ShareIn(movement.Touched) >= LeavingChestShare
                || (Place.HasMoved && movement.Origin.Overlaps(Place.Area))
            : field.Grid.Outwardness(movement.Origin) < Movement.EdgeOutwardness;
        bool isBodySized = movement.Touched.Count >= BodyBlocks && movement.Exit.Count >= ExitBlocks;
        return beganOnTheBody
            && isBodySized
            && movement.Seconds >= LeastMovementSeconds
            && field.Grid.Distance(from, movement.Exit) >= LeavingBlocks;
    }

    /// <summary>A visit that has changed the patient's place may have turned them over, or taken them along.</summary>
    private void NoteVisitorGone(Movement movement)
    {
        BlockSet changed = movements.Release(movement.Touched);
        if (FormerChest.Overlaps(movement.Touched))
        {
            // Whoever seemed to have come back gave no vital, and has gone again.
            occupancy.Begin(Presence.Empty);
        }
        else if (Place.Chest.ShareIn(changed) > 0.4)
        {
            breathing.NoteMovement(changed);
            occupancy.LoseSight();
        }
    }

    private void Empty()
    {
        BlockSet chest = Place.Chest;
        Forget();
        FormerChest = chest;
        breathing.Forget();
        occupancy.Begin(Presence.Empty);
    }

    private bool IsOnlyAMachine() =>
        _onlyEvidence.Count < MachineShare * field.Grid.Count
        && _onlyEvidence.ShareIn(movements.Fixtures) > RestlessShare;

    private bool HasReturned()
    {
        BlockSet near = movements.Covered & field.Grid.Grow(FormerChest, 2);
        return FormerChest.ShareIn(movements.Visited) > 0.3
            && near.Count >= BodyBlocks / 2
            && !field.MovedWithin(ReturnSeconds).Overlaps(near);
    }
}
