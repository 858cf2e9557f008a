using EdgeVitals.Core.Breathing;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// All that a bed's motion shows, face or no face: breathing, activity, visitors, and who comes and goes.
/// </summary>
internal sealed class BodyMonitor
{
    /// <summary>A movement takes the chest along when it has touched this share of it.</summary>
    private const double ChestShare = 0.25;

    /// <summary>It does so for this many of the last ten steps. A gasp or a cough is over sooner.</summary>
    private const int SustainedSteps = 7;

    /// <summary>Activity is 1 when this share of the zone moves throughout the second.</summary>
    private const double FullActivityShare = 0.2;

    /// <summary>Nobody leans over a chest for this long without stirring: it is a tray or another blanket.</summary>
    private const double LeftBehindSeconds = 60;

    private readonly BedState _state;
    private readonly BedArea _bed;
    private readonly PassageJudge _passages;
    private double _movingShares;
    private int _steps;
    private bool _wasEmpty;
    private bool _wasExpected;

    /// <summary>A bit for each step, the last one lowest: much of the patient's place moved in it.</summary>
    private uint _largeSteps;

    /// <param name="state">It is only read, to know what to look for.</param>
    public BodyMonitor(Box zone, Polygon? outline, BedState state)
    {
        _state = state;
        Field = new MotionField(zone);
        _bed = new BedArea(Field.Grid, outline);
        Movements = new MovementTracker(Field);
        Breathing = new BreathingMonitor(Field, _bed);
        _passages = new PassageJudge(Field, _bed, Movements, Place);
    }

    public MotionField Field { get; }

    public MovementTracker Movements { get; }

    public BreathingMonitor Breathing { get; }

    private ChestPlace Place => Breathing.Place;

    /// <returns>Whether the field read this frame.</returns>
    public bool Push(Frame frame)
    {
        if (!Field.Push(frame))
        {
            return false;
        }

        Breathing.Add();
        Movements.Update(Place.Area);
        _largeSteps <<= 1;
        BlockSet patients = default;
        foreach (Movement movement in Movements.Movements)
        {
            if (movement is { IsOpen: true, IsVisitor: false } && movement.LastMoved == Field.Now)
            {
                Follow(movement);
                patients |= movement.Touched.Overlaps(_bed.Near) ? movement.Touched : default;
            }
        }

        while (Movements.TakeEnded() is { } ended)
        {
            NoteEnd(ended);
        }

        _movingShares += (Field.Moving & patients).Count / (FullActivityShare * Math.Max(1, Field.Grid.Count));
        _steps++;
        return true;
    }

    public void ForgetPatient()
    {
        Breathing.Forget();
        _passages.Forget();
        _wasEmpty = _state.Presence == Presence.Empty;
    }

    /// <summary>Call once a second. Completes an observation that has its pulse.</summary>
    /// <param name="face">The patient's, if it is seen.</param>
    /// <param name="skin">Where the pulse was read, if it has a number.</param>
    public Observation Observe(Observation seen, Face? face, Box? skin)
    {
        FollowState();
        Movements.Survey();
        double? pulseBpm = seen.Pulse.Vital.Bpm;
        Vital breathing = Breathing.Read(
            new BreathingContext(Movements.Covered, face, pulseBpm),
            _passages.FormerChest
        );
        if (breathing.Bpm is null && skin is { } box && Place.DepthPixels == 0)
        {
            Box chest = face is { } known
                ? BodyPlan.Chest(known, 1.5).Within(Field.Grid.BoundsOf(Field.Grid.All))
                : box;
            Breathing.Suppose(Field.Grid.Under(chest) | Field.Grid.Under(box));
        }

        BlockSet living =
            (breathing.Bpm is null ? default : Place.Chest) | (skin is null ? default : Field.Grid.Under(skin.Value));
        FreeFromVisitors(living);
        if (!living.IsEmpty)
        {
            _passages.Forget();
        }

        double activity = Math.Min(1, _movingShares / Math.Max(1, _steps));
        _movingShares = 0;
        _steps = 0;
        return seen with
        {
            Breathing = VitalFinding.Of(breathing, wouldShow: Breathing.Sight == ChestSight.Still),
            Chest = Breathing.Sight,
            Activity = activity,
            Passage = _passages.Take(),
            IsFaceInBed =
                face is { } found && Place.IsKnown && BodyPlan.Belongs(found, Field.Grid.CentreOf(Place.Chest)),
        };
    }

    private void FollowState()
    {
        bool isEmpty = _state.Presence == Presence.Empty;
        if (isEmpty && !_wasEmpty)
        {
            _passages.NoteEmpty(heldPatient: _wasExpected);
            Breathing.Forget();
        }

        _wasEmpty = isEmpty;
        _wasExpected = _state.IsPatientExpected;
    }

    private void Follow(Movement movement)
    {
        _passages.NoteStep(movement);

        // A hand that fidgets on after a turn must not keep the chest from being read.
        BlockSet moving = Field.Moving & movement.Touched;
        bool isLarge = Place.IsKnown
            ? (moving & (Place.HasMoved ? Place.Area : Place.Chest)).Count >= ChestShare * Place.Chest.Count
            : moving.Count >= PassageJudge.BodyBlocks;
        _largeSteps |= isLarge ? 1u : 0;
        if ((isLarge && uint.PopCount(_largeSteps & 0b11_1111_1111) >= SustainedSteps) || IsGoingAway(movement))
        {
            NoteMovement(movement);
        }
    }

    /// <summary>A body that slips out from under its blanket moves little of the chest's place.</summary>
    private bool IsGoingAway(Movement movement) =>
        movement.Early.Overlaps(Place.Area)
        && ((Field.Moving & movement.Touched) - Field.Grid.Grow(Place.Area, 2)).Count >= PassageJudge.BodyBlocks / 2;

    private void NoteEnd(Movement movement)
    {
        // A movement that was too brief to count as it went has still moved the body, if it left the chest changed.
        bool hasChangedChest = Place.Chest.ShareIn(Movements.Changed(movement.Touched)) >= ChestShare;
        if (!movement.IsVisitor && hasChangedChest)
        {
            NoteMovement(movement);
        }

        BlockSet handled = _passages.NoteEnd(movement);
        if (!handled.IsEmpty)
        {
            Breathing.NoteCover(handled);
        }
    }

    private void NoteMovement(Movement movement)
    {
        BlockSet body = Place.HasMoved ? Place.Area : Place.Chest;
        bool beganOnTheBody = (movement.Early & body).Count >= ChestShare * Place.Chest.Count && !movement.IsMixed;
        Breathing.NoteMovement(movement, beganOnTheBody);
    }

    /// <param name="living">The blocks from which the patient's vitals were read in this second.</param>
    private void FreeFromVisitors(BlockSet living)
    {
        BlockSet onChest = Movements.Covered & Place.Chest;
        bool isLeftBehind = !onChest.IsEmpty && !Field.MovedWithin(LeftBehindSeconds).Overlaps(Movements.Covered);
        if (!living.IsEmpty && (!_passages.FormerChest.IsEmpty || !_state.IsPatientExpected))
        {
            // Whoever came in and lay down here is the patient, head and all.
            Movements.Release(Field.Grid.Grow(living));
        }
        else if (living.ShareIn(Movements.Covered) > 0.5 || (isLeftBehind && !Breathing.Swings(Movements.Covered)))
        {
            Movements.Release(living | onChest);
        }
    }
}
