using EdgeVitals.Core.Breathing;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// Says what each movement did to the bed. Only one that begins on the body and goes over the bed's edge, and on, is a
/// departure: a blanket that is left behind is as still as an arrest, and nothing else tells the two apart.
/// </summary>
internal sealed class PassageJudge(MotionField field, BedArea bed, MovementTracker movements, ChestPlace place)
{
    /// <summary>The least that a moving body touches: 4% of the zone.</summary>
    public const int BodyBlocks = 8;

    /// <summary>A lamp or a jolt is over sooner than this.</summary>
    private const double LeastMovementSeconds = 0.4;

    /// <summary>
    /// A body that leaves has touched this share of its chest, and goes this far. An arm is narrower than this.
    /// </summary>
    private const double LeavingChestShare = 0.15;
    private const double LeavingBlocks = 2.5;
    private const int ExitBlocks = 2;

    /// <summary>
    /// Bedding is gone sooner than a patient can walk, and leaves this share of an outline, or a zone, changed.
    /// </summary>
    private const double BeddingSeconds = 6;
    private const double BeddingOfOutline = 1.0 / 3;
    private const double BeddingOfZone = 0.25;

    /// <summary>
    /// A movement is noticed to have ended 1.5 s late. What moved in the second before that is where it ended.
    /// </summary>
    private const double EndSeconds = 2.5;

    /// <summary>A movement has ended off the bed if under this share of that is on the mattress.</summary>
    private const double OffTheBedShare = 0.4;

    /// <summary>
    /// A visitor is still there if this share of the edge that they crossed is changed, or of their way.
    /// </summary>
    private const double StayedOfExit = 0.3;
    private const double StayedOfWay = 0.6;

    /// <summary>Someone who lies this long where the patient lay is the patient again.</summary>
    private const double ReturnSeconds = 10;

    /// <summary>
    /// A machine is smaller than this share of the zone, and never rests in this share of its blocks.
    /// </summary>
    private const double MachineShare = 0.15;
    private const double RestlessShare = 0.8;

    private readonly Looks _emptyLook = new(field);
    private Passage _latest;
    private BlockSet _leftFrom;

    /// <summary>All that has stirred in the bed since a vital was last read.</summary>
    private BlockSet _stirred;

    /// <summary>Where the last patient lay, until a vital is read again.</summary>
    public BlockSet FormerChest { get; private set; }

    /// <summary>A vital was read, or the patient has changed.</summary>
    public void Forget()
    {
        FormerChest = default;
        _stirred = default;
    }

    /// <summary>The bed has been found empty. Call before the chest's place is forgotten.</summary>
    public void NoteEmpty(bool heldPatient)
    {
        FormerChest =
            place.IsKnown ? place.Chest
            : heldPatient ? _leftFrom
            : default;
        _stirred = default;
        _emptyLook.Take(field.Grid.All);
    }

    /// <summary>A movement that is no visitor's has gone a step further.</summary>
    public void NoteStep(Movement movement)
    {
        // What reaches the zone's edge may be somebody's arm from outside.
        bool isBody =
            (movement.Touched & bed.Near).Count >= BodyBlocks
            && movement.Seconds >= LeastMovementSeconds
            && !movement.Touched.Overlaps(field.Grid.Rim - (bed.HasOutline ? bed.Mattress : default))
            && field.Grid.Outwardness(movement.Touched) < Movement.EdgeOutwardness;
        if (isBody && (!place.IsKnown || place.Area.Overlaps(movement.Touched)))
        {
            _stirred |= movement.Touched;
            Report(Passage.Stirred);
        }
    }

    /// <returns>The blocks of the patient's place that a visitor has left changed.</returns>
    public BlockSet NoteEnd(Movement movement)
    {
        if (!movement.IsVisitor)
        {
            Report(JudgeEnd(movement));
        }

        // Whoever comes to rest at the zone's edge has not gone through it.
        if (!movement.EndsAtTheEdge || (movement.IsVisitor && HasStayed(movement)))
        {
            return default;
        }

        if (_stirred.ShareIn(movement.Touched) > RestlessShare)
        {
            Report(Passage.MoverGone);
        }

        return movement.IsVisitor ? NoteVisitorGone(movement) : default;
    }

    /// <summary>Call once a second. Of several things that happened in it, the gravest is given.</summary>
    public Passage Take()
    {
        if (_stirred.Count < MachineShare * field.Grid.Count && _stirred.ShareIn(movements.Fixtures) > RestlessShare)
        {
            _stirred = default;
            Report(Passage.MoverGone);
        }

        BlockSet near = movements.Covered & field.Grid.Grow(FormerChest, 2);
        bool hasReturned =
            FormerChest.ShareIn(movements.Visited) > 0.3
            && near.Count >= BodyBlocks / 2
            && !field.MovedWithin(ReturnSeconds).Overlaps(near);
        Report(hasReturned ? Passage.LayDown : Passage.None);
        Passage latest = _latest;
        _latest = Passage.None;
        return latest;
    }

    private void Report(Passage passage) => _latest = passage > _latest ? passage : _latest;

    /// <summary>Someone who leans in clears the edge last, so the whole of their way must look as before too.</summary>
    private bool HasStayed(Movement movement)
    {
        BlockSet changed = movements.Changed(movement.Touched);
        return movement.Exit.ShareIn(changed) >= StayedOfExit || movement.Touched.ShareIn(changed) >= StayedOfWay;
    }

    private Passage JudgeEnd(Movement movement)
    {
        BlockSet end = movement.EndsAtTheEdge ? movement.Exit : field.MovedWithin(EndSeconds) & movement.Touched;
        bool isOffTheBed = movement.EndsAtTheEdge || end.ShareIn(bed.Mattress) < OffTheBedShare;
        if (!isOffTheBed || !WentFromTheBody(movement, end))
        {
            return Passage.None;
        }

        BlockSet changed = movements.Changed(movement.Touched);
        double leftChanged = bed.Mattress.ShareIn(changed);
        double beddingShare = bed.HasOutline ? BeddingOfOutline : BeddingOfZone;
        if (leftChanged >= beddingShare && movement.Seconds <= BeddingSeconds)
        {
            return Passage.Uncovered;
        }

        if (leftChanged >= beddingShare && bed.Mattress.ShareIn(movement.AtTheEdge) >= beddingShare)
        {
            // Bedding that slides off slowly still covers the bed when it reaches the zone's edge. A walker has left
            // it.
            return Passage.MayHaveLeft;
        }

        // The floor that a walker has crossed looks as before. The foot of a blanket that was kicked does not.
        bool wentOn = movement.EndsAtTheEdge ? end.ShareIn(changed) < 0.5 : !end.Overlaps(bed.Near);
        if (!wentOn && !movement.EndsAtTheEdge && place.IsKnown && place.Chest.ShareIn(changed) < 0.3)
        {
            // An arm or a corner of the blanket hangs over the edge, and the chest lies as it did.
            return Passage.None;
        }

        _leftFrom = movement.Early & bed.Mattress;
        movements.Disown(movement.EndsAtTheEdge ? default : changed - bed.Near);
        return wentOn && !movement.IsMixed ? Passage.Left : Passage.MayHaveLeft;
    }

    private bool WentFromTheBody(Movement movement, BlockSet end)
    {
        bool beganOnTheBody = place.IsKnown
            ? place.Chest.ShareIn(movement.Touched) >= LeavingChestShare
                || (place.HasMoved && movement.Origin.Overlaps(place.Area))
            : movement.Origin.Overlaps(bed.Near) && field.Grid.Outwardness(movement.Origin) < Movement.EdgeOutwardness;
        return beganOnTheBody
            && movement.Touched.Count >= BodyBlocks
            && end.Count >= ExitBlocks
            && movement.Seconds >= LeastMovementSeconds
            && field.Grid.Distance(place.IsKnown ? place.Chest : movement.Origin, end) >= LeavingBlocks;
    }

    /// <summary>A visit that has changed the patient's place may have turned them over, or taken them along.</summary>
    private BlockSet NoteVisitorGone(Movement movement)
    {
        BlockSet changed = movements.Release(movement.Touched);
        if (FormerChest.Overlaps(movement.Touched))
        {
            // Whoever seemed to have come back is gone only if the bed looks as it did without them.
            BlockSet former = field.Grid.Grow(FormerChest);
            Report(former.ShareIn(_emptyLook.Changed(former)) < 0.15 ? Passage.MoverGone : Passage.None);
        }
        else if (place.Chest.ShareIn(changed) > 0.4)
        {
            Report(Passage.MayHaveLeft);
            return changed;
        }

        return default;
    }
}
