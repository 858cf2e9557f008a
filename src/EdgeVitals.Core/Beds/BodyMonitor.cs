using EdgeVitals.Core.Breathing;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// All that a bed's motion tells, face or no face: breathing, activity, who is a visitor, and whether the patient is
/// there.
/// </summary>
internal sealed class BodyMonitor
{
    /// <summary>A movement takes the chest along when it has touched this share of it.</summary>
    private const double ChestShare = 0.25;

    /// <summary>Activity is 1 when this share of the zone moves throughout the second.</summary>
    private const double FullActivityShare = 0.2;

    /// <summary>Nobody leans over a chest for this long without stirring: it is a tray or another blanket.</summary>
    private const double LeftBehindSeconds = 60;

    private readonly PresenceJudge _presence;
    private double _movingShares;
    private int _steps;

    public BodyMonitor(Box zone, Occupancy occupancy)
    {
        Occupancy = occupancy;
        Field = new MotionField(zone);
        Movements = new MovementTracker(Field);
        Breathing = new BreathingMonitor(Field);
        _presence = new PresenceJudge(Field, Movements, Breathing, occupancy);
    }

    public Occupancy Occupancy { get; }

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
        BlockSet visitors = default;
        foreach (Movement movement in Movements.Movements)
        {
            if (movement.IsOpen && movement.IsVisitor)
            {
                visitors |= movement.Touched;
            }
            else if (movement.IsOpen && movement.LastMoved == Field.Now)
            {
                Follow(movement);
            }
        }

        while (Movements.TakeEnded() is { } ended)
        {
            _presence.NoteEnd(ended);
        }

        _movingShares +=
            (Field.Moving - visitors - (Movements.Fixtures - Place.Area)).Count
            / (FullActivityShare * Math.Max(1, Field.Grid.Count));
        _steps++;
        return true;
    }

    public void ForgetPatient()
    {
        Breathing.Forget();
        _presence.Forget();
    }

    /// <summary>Call once a second. Completes a reading that has its pulse.</summary>
    /// <param name="face">The patient's, if it is seen.</param>
    /// <param name="skin">Where the pulse was read, if it has a number.</param>
    public BedReading Read(BedReading reading, Face? face, Box? skin)
    {
        Movements.Survey();
        Vital breathing = Breathing.Read(
            new BreathingContext(Movements.Covered, face, reading.Pulse.Bpm),
            _presence.FormerChest
        );
        if (breathing.Bpm is not null)
        {
            Occupancy.HasBreathed = true;
        }
        else if (skin is { } box && Place.DepthPixels == 0)
        {
            Place.Suppose(
                Field.Grid.Under(
                    face is { } known ? BodyPlan.Chest(known, 1.5).Within(Field.Grid.BoundsOf(Field.Grid.All)) : box
                ) | Field.Grid.Under(box)
            );
        }

        BlockSet living =
            (breathing.Bpm is null ? default : Place.Chest) | (skin is null ? default : Field.Grid.Under(skin.Value));
        FreeFromVisitors(living);
        _presence.NoteSecond(hasVital: breathing.Bpm is not null || reading.Pulse.Bpm is not null);
        bool canStop = Occupancy is { HasBreathed: true, Presence: Presence.InBed } && !_presence.IsLeaving;
        double activity = Math.Min(1, _movingShares / Math.Max(1, _steps));
        _movingShares = 0;
        _steps = 0;
        return reading with
        {
            Breathing = breathing,
            Presence = Occupancy.Presence,
            IsPatientExpected = Occupancy.IsExpected,
            Activity = activity,
            SecondsWithoutBreath = canStop ? Breathing.SecondsWithoutBreath : 0,
        };
    }

    private void Follow(Movement movement)
    {
        // A jolt of one picture, as when a codec or the exposure leaps, is not yet a movement of the body.
        BlockSet moving = Field.Moving & movement.Touched;
        bool isSustained = Field.Displaced.Overlaps(moving);
        bool takesChest = Place.Chest.ShareIn(movement.Touched) >= ChestShare;
        _presence.NoteStep(movement);
        if (!isSustained)
        {
            if (takesChest)
            {
                Place.NoteMovement(moving);
            }

            if (Place.Chest.ShareIn(Field.Changed(moving)) > 0.5)
            {
                // Not a jolt, but another picture.
                Breathing.NoteMovement(moving);
            }

            return;
        }

        // A hand that fidgets on after a turn must not keep the chest from being read.
        bool isLarge = (Field.MovedWithin(1) & Place.Area).Count >= ChestShare * Place.Chest.Count;
        if (
            Place.IsKnown
                ? isLarge && (takesChest || (Place.HasMoved && moving.Overlaps(Place.Area)))
                : moving.Count >= PresenceJudge.BodyBlocks
        )
        {
            Breathing.NoteMovement(movement.Touched);
        }
    }

    /// <param name="living">The blocks from which the patient's vitals were read in this second.</param>
    private void FreeFromVisitors(BlockSet living)
    {
        BlockSet onChest = Movements.Covered & Place.Chest;
        bool isLeftBehind =
            !onChest.IsEmpty
            && !Field.MovedWithin(LeftBehindSeconds).Overlaps(Movements.Covered)
            && Breathing.SecondsSinceAnySwing > LeftBehindSeconds / 2;
        if (!living.IsEmpty && (!_presence.FormerChest.IsEmpty || !Occupancy.IsExpected))
        {
            // Whoever came in and lay down here is the patient, head and all.
            Movements.Release(Field.Grid.Grow(living));
        }
        else if (living.ShareIn(Movements.Covered) > 0.5 || isLeftBehind)
        {
            Movements.Release(living | onChest);
        }
    }
}
