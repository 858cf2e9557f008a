using System.Numerics;

namespace EdgeVitals.Core.Postures;

/// <summary>Follows the people in a zone from look to look, and knows which of them is the patient.</summary>
internal sealed class People(Mattress bed, RoomPicture picture, Traffic traffic)
{
    /// <summary>A skeleton below this is not followed. Folds of bedding mostly score less.</summary>
    private const float LeastScore = 0.2f;

    /// <summary>The model is sure of people who are upright, so a weak upright skeleton is something else.</summary>
    private const float LeastUprightScore = 0.3f;

    /// <summary>How far someone can get between two looks, as a share of the bed's length.</summary>
    private const float ReachShare = 0.6f;

    /// <summary>Someone is gone after this many looks without them, which is two of each view.</summary>
    private const int MostMisses = 2 * LookPlanner.Turns;

    private readonly Person[] _all = [new(), new(), new(), new()];

    public ReadOnlySpan<Person> All => _all;

    public Person? Patient { get; private set; }

    /// <summary>When a look last showed someone in the bed.</summary>
    public double InBedAt { get; private set; } = double.NegativeInfinity;

    public bool IsAnyoneOnFloor(BedSigns signs, double now)
    {
        foreach (Person person in _all)
        {
            if (person.IsOnFloor(now) && (person.IsPlainlyDown || !signs.IsPatientAccountedFor(person.DownSince)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes in a look, and says whether it showed anyone.</summary>
    public bool See(PoseLook look, double lookedAt)
    {
        bool isAnyoneFound = false;
        foreach (Skeleton found in look.People)
        {
            Skeleton body = StanceJudge.UnderBlanket(found, bed) ?? found;
            Stance stance = StanceJudge.Of(body, bed);
            bool isLying = stance is Stance.LyingInBed or Stance.Down;
            if (stance == Stance.Unclear || body.Score < (isLying ? LeastScore : LeastUprightScore))
            {
                continue;
            }

            isAnyoneFound = true;
            InBedAt = stance.IsInBed() && body.Score >= Person.PlainScore ? lookedAt : InBedAt;
            (Match(body, stance, lookedAt) ?? Enter(stance, lookedAt)).See(body, stance, bed, lookedAt);
        }

        CountMisses(look.View, lookedAt);
        return isAnyoneFound;
    }

    /// <param name="isBedOccupied">Someone is known to be in the bed, perhaps hidden by its blanket.</param>
    public void PickPatient(bool isBedOccupied)
    {
        bool isStranger = isBedOccupied && Patient is { WasInBed: false };
        Patient = Patient is { IsPresent: true } && !isStranger ? Patient : null;
        foreach (Person person in _all)
        {
            if (!person.IsPresent || person.Stance == Stance.Unclear)
            {
                continue;
            }

            bool takesOver = person.Stance == Stance.LyingInBed && person.SeenAt > Patient?.SeenAt;
            bool canBePatient = person.OwnsBed || !isBedOccupied;
            if (takesOver || (Patient is null && canBePatient))
            {
                Patient = person;
            }
        }
    }

    /// <summary>The one who was taken for the patient was a visitor.</summary>
    public void DisownPatient()
    {
        Patient?.End();
        Patient = null;
    }

    private Person? Match(Skeleton body, Stance stance, double now)
    {
        Person? nearest = null;
        float least = ReachShare * bed.Length;
        foreach (Person person in _all)
        {
            float distance = Vector2.Distance(person.Body.Centre, body.Centre);
            if (person.IsPresent && person.SeenAt < now && distance < least && CanBecome(person, stance, distance, now))
            {
                nearest = person;
                least = distance;
            }
        }

        return nearest;
    }

    /// <summary>A patient who is hard to see must not turn into the visitor who stands beside them.</summary>
    private bool CanBecome(Person person, Stance stance, float distance, double now)
    {
        bool isInSight = person.Misses == 0 && distance < person.Body.Torso.Length();
        if (isInSight || person.Stance != Stance.LyingInBed || stance == Stance.LyingInBed)
        {
            return true;
        }

        return !traffic.HasSomeoneComeIn(now) && HasStirred(person);
    }

    private bool HasStirred(Person person) =>
        picture.MovedNear(person.Body.Centre, person.Body.Torso.Length(), person.SeenAt - 1);

    private Person Enter(Stance stance, double now)
    {
        Person place = _all[0];
        foreach (Person person in _all)
        {
            bool isStaler =
                place.IsPresent && (place == Patient || (person != Patient && person.SeenAt < place.SeenAt));
            place = !person.IsPresent || isStaler ? person : place;
        }

        Patient = place == Patient ? null : Patient;
        place.Begin(ownsBed: stance.IsInBed() && !traffic.HasSomeoneComeIn(now) && !IsAnyoneUp(now));
        return place;
    }

    private bool IsAnyoneUp(double now)
    {
        foreach (Person person in _all)
        {
            if (person.IsPresent && person.SeenAt < now && person.Stance.IsUpBesideBed())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Someone who is well established, and where nothing has moved, is still there.</summary>
    private void CountMisses(PoseView view, double now)
    {
        foreach (Person person in _all)
        {
            bool isInView = Vector2.Distance(person.Body.Centre, view.Centre) < view.Side * 0.7f;
            if (!person.IsPresent || person.SeenAt == now || !isInView)
            {
                continue;
            }

            if ((person.IsInDoubt || HasStirred(person)) && ++person.Misses >= MostMisses)
            {
                person.End();
            }
        }
    }
}
