using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

/// <summary>
/// When and where to look for a pose: while something moves, and a few times after. A still room costs nothing. The
/// model finds upright people best, so a view that shows nobody is followed by one that is turned.
/// </summary>
internal sealed class LookPlanner(Box zone, Mattress bed, Traffic traffic)
{
    /// <summary>A view is tried as filmed, and with either end of its subject up.</summary>
    public const int Turns = 3;

    /// <summary>What endless movement may cost. A look takes about 35 ms of an x86 core.</summary>
    private const double LooksPerSecond = 1.2;

    /// <summary>What a calm spell saves up: a look at every chance, for as long as getting out of bed takes.</summary>
    private const double MostCredit = 20;

    /// <summary>One for each turn of the view, and one to confirm.</summary>
    private const int LooksAfterMovement = Turns + 1;

    /// <summary>
    /// The looks after a movement while a doubt remains. They also suffice to see that someone has gone.
    /// </summary>
    private const int LooksInDoubt = 16;

    /// <summary>A view is this much larger than what it is to show.</summary>
    private const float Margin = 1.3f;

    /// <summary>The room is watched for this long after a movement in it, and then only the bed.</summary>
    private const double RoomSeconds = 1.6;

    private double _credit = MostCredit;
    private double _earnedAt;
    private int _looksAtRest;
    private int _bedTurn;
    private int _heapTurn;
    private int _roomTurn;
    private int _round;
    private Subject _subject;

    private enum Subject
    {
        Room,
        Bed,
        Heap,
    }

    /// <summary>The view to look at now, if it is time for one.</summary>
    public PoseView? Next(double now, Heap? openHeap, ReadOnlySpan<Person> people)
    {
        _credit = Math.Min(MostCredit, _credit + ((now - _earnedAt) * LooksPerSecond));
        _looksAtRest = traffic.MovedAt > _earnedAt ? 0 : _looksAtRest;
        _earnedAt = now;
        bool isInDoubt = openHeap is not null || IsAnyoneInDoubt(people);
        if (_credit < 1 || _looksAtRest >= (isInDoubt ? LooksInDoubt : LooksAfterMovement))
        {
            return null;
        }

        _credit--;
        _looksAtRest++;
        _subject = Choose(now, openHeap, people);
        return _subject switch
        {
            Subject.Heap when openHeap is { Shape: var shape } => View(
                shape.Least,
                shape.Most,
                Turn(_heapTurn, shape.Axis)
            ),
            Subject.Bed => View(bed.Least, bed.Most, Turn(_bedTurn, bed.Axis)),
            _ => RoomView(people),
        };
    }

    /// <summary>The last view showed nobody.</summary>
    public void TurnView()
    {
        _bedTurn += _subject == Subject.Bed ? 1 : 0;
        _heapTurn += _subject == Subject.Heap ? 1 : 0;
        _roomTurn += _subject == Subject.Room ? 1 : 0;
    }

    private static bool IsAnyoneInDoubt(ReadOnlySpan<Person> people)
    {
        foreach (Person person in people)
        {
            if (person.IsPresent && (person.IsInDoubt || person.Misses > 0))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsAnyoneBesideBed(ReadOnlySpan<Person> people)
    {
        foreach (Person person in people)
        {
            if (person.IsPresent && !person.Stance.IsInBed())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>As filmed; then with one end of an axis up; then with the other.</summary>
    private static float Turn(int turn, Vector2 axis) =>
        (turn % Turns) switch
        {
            0 => 0,
            1 => Directions.TurnRadians(-axis),
            _ => Directions.TurnRadians(axis),
        };

    private Subject Choose(double now, Heap? openHeap, ReadOnlySpan<Person> people)
    {
        _round++;
        bool hasHeapRested = now - openHeap?.SinceSeconds > RoomSeconds;
        if (hasHeapRested)
        {
            return (Subject)(_round % 3);
        }

        // The first look has the whole zone, since someone may be on the floor already.
        bool isRoomBusy = now - traffic.RoomMovedAt < RoomSeconds || IsAnyoneBesideBed(people);
        bool isUnexplored = traffic.Last.Cells == 0 && _looksAtRest == 1;
        bool isBedsTurn = bed.Viewpoint == Viewpoint.Above && _round % 2 == 0;
        return isUnexplored || (isRoomBusy && !isBedsTurn) ? Subject.Room : Subject.Bed;
    }

    /// <summary>The bed, the last movement and everyone who is being followed.</summary>
    private PoseView RoomView(ReadOnlySpan<Person> people)
    {
        if (traffic.Last.Cells == 0)
        {
            return View(
                new((float)zone.X, (float)zone.Y),
                new((float)(zone.X + zone.Width), (float)(zone.Y + zone.Height)),
                0
            );
        }

        Vector2 least = Vector2.Min(bed.Least, traffic.Last.Least);
        Vector2 most = Vector2.Max(bed.Most, traffic.Last.Most);
        foreach (Person person in people)
        {
            least = person.IsPresent ? Vector2.Min(least, person.Body.Least) : least;
            most = person.IsPresent ? Vector2.Max(most, person.Body.Most) : most;
        }

        return View(least, most, _roomTurn % 2 == 0 ? 0 : Directions.TurnRadians(bed.UpAt(traffic.Last.Centre)));
    }

    /// <summary>
    /// A square around a rectangle, with room for a whole body, and moved to lie in the zone if it can.
    /// </summary>
    private PoseView View(Vector2 least, Vector2 most, float angleRadians)
    {
        Vector2 size = most - least;
        float wanted = Margin * Math.Max(bed.Length * 0.8f, Math.Max(size.X, size.Y));
        float side = Math.Min(wanted, (float)Math.Max(zone.Width, zone.Height));
        var middle = new Vector2((float)zone.CentreX, (float)zone.CentreY);
        Vector2 play = Vector2.Max(Vector2.Zero, new Vector2((float)zone.Width - side, (float)zone.Height - side) / 2);
        return new PoseView(Vector2.Clamp((least + most) / 2, middle - play, middle + play), side, angleRadians, zone);
    }
}
