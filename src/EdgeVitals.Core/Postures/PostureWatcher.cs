using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

/// <summary>
/// The posture at one bed, and whether someone lies on its floor. It joins two kinds of evidence, since each fails
/// where the other works: skeletons, which a blanket hides, and what came to rest on the floor, which may be a quilt. A
/// fall is judged by how it ends.
/// </summary>
internal sealed class PostureWatcher
{
    /// <summary>The time between two pictures while something moves. Sitting up takes a few of them.</summary>
    private const double BusySeconds = 0.45;

    /// <summary>The same in a still room, where this must cost next to nothing.</summary>
    private const double CalmSeconds = 0.95;

    /// <summary>The room is still again this long after a movement.</summary>
    private const double CalmAfterSeconds = 10;

    /// <summary>
    /// Breathing in the bed for this long, after the patient was seen to leave, shows that it was a visitor.
    /// </summary>
    private const int BreathingSecondsToReturn = 10;

    private readonly IPoseFinder? _finder;
    private readonly RoomPicture _picture;
    private readonly Traffic _traffic;
    private readonly HeapFinder _heaps;
    private readonly HeapJudge _heapJudge;
    private readonly People _people;
    private readonly LookPlanner _planner;
    private readonly PoseLook _look = new();
    private double _now = double.NegativeInfinity;
    private double? _lookedAt;
    private double _breathedAt = double.NegativeInfinity;
    private double? _bodyHeapSince;
    private int _breathingSecondsWhileOut;
    private bool _isBedOccupied;

    /// <param name="finder">Without one, only a fall is seen, by its motion.</param>
    public PostureWatcher(FrameFormat format, Box zone, Polygon outline, IPoseFinder? finder)
    {
        var bed = new Mattress(outline, new Vector2(format.Width, format.Height) / 2);
        var grid = new RoomGrid(zone, bed);
        _finder = finder;
        _picture = new RoomPicture(grid);
        _traffic = new Traffic(grid);
        _heaps = new HeapFinder(grid, bed);
        _heapJudge = new HeapJudge(zone, bed);
        _people = new People(bed, _picture, _traffic);
        _planner = new LookPlanner(zone, bed, _traffic);
    }

    private Heap? OpenHeap => _heaps.Heap?.SinceSeconds == _bodyHeapSince ? null : _heaps.Heap;

    public void Push(Frame frame)
    {
        TakeLook();
        if (frame.TimeSeconds - _now < (_now - _traffic.MovedAt < CalmAfterSeconds ? BusySeconds : CalmSeconds))
        {
            return;
        }

        _now = frame.TimeSeconds;
        _picture.Update(frame);
        if (_picture.HasMoved)
        {
            _traffic.Note(_picture, _now);
            _heaps.Update(_picture, _now);
        }

        bool canLook = _lookedAt is null && _finder is { IsAvailable: true };
        if (canLook && _planner.Next(_now, OpenHeap, _people.All) is { } view)
        {
            _lookedAt = _now;
            _look.Begin(view);
            _finder!.Start(frame, _look);
        }
    }

    /// <summary>Call it once a second.</summary>
    /// <param name="isBreathingInBed">A chest within the outline is seen to breathe.</param>
    /// <param name="isBedEmpty">The bed is believed to be empty, so whoever gets into it is the patient.</param>
    public PostureSighting Read(double now, bool isBreathingInBed, bool isBedEmpty)
    {
        _breathedAt = isBreathingInBed ? now : _breathedAt;
        FollowPatient(isBreathingInBed, isBedEmpty);
        double aliveInBedAt = Math.Max(Math.Max(_breathedAt, _people.InBedAt), _traffic.MovedInBedAt);
        var signs = new BedSigns(_isBedOccupied, aliveInBedAt, _traffic);
        bool isSomeoneOnFloor = JudgeHeap(signs, now) | _people.IsAnyoneOnFloor(signs, now);
        PatientPlace place = PlaceOf(_people.Patient);
        if (isSomeoneOnFloor && place != PatientPlace.InBed && !isBreathingInBed && !IsVisitorDown())
        {
            return new PostureSighting(Posture.OnFloor, PatientPlace.OutOfBed, IsSomeoneOnFloor: true);
        }

        return new PostureSighting(PostureOf(_people.Patient?.Stance, isSomeoneOnFloor), place, isSomeoneOnFloor);
    }

    private static PatientPlace PlaceOf(Person? patient) =>
        patient switch
        {
            not { IsInSight: true } => PatientPlace.Unknown,
            _ when patient.Stance.IsInBed() => PatientPlace.InBed,
            { OwnsBed: true } => PatientPlace.OutOfBed,
            _ => PatientPlace.Unknown,
        };

    private static Posture PostureOf(Stance? stance, bool isSomeoneOnFloor) =>
        stance switch
        {
            Stance.LyingInBed => Posture.Lying,
            Stance.SittingInBed => Posture.Sitting,
            Stance.OnEdge => Posture.OnEdge,
            Stance.Standing => Posture.Standing,
            Stance.Down when isSomeoneOnFloor => Posture.OnFloor,
            _ => Posture.Unknown,
        };

    private void TakeLook()
    {
        if (_lookedAt is not double lookedAt || !_look.IsDone)
        {
            return;
        }

        _lookedAt = null;
        if (!_people.See(_look, lookedAt))
        {
            _planner.TurnView();
        }

        if (_heaps.Heap is { } heap)
        {
            _heapJudge.See(heap, _look);
        }

        _people.PickPatient(_isBedOccupied);
    }

    private void FollowPatient(bool isBreathingInBed, bool isBedEmpty)
    {
        bool isOut = PlaceOf(_people.Patient) == PatientPlace.OutOfBed;
        _breathingSecondsWhileOut = isOut && isBreathingInBed ? _breathingSecondsWhileOut + 1 : 0;
        if (_breathingSecondsWhileOut >= BreathingSecondsToReturn)
        {
            isOut = false;
            _people.DisownPatient();
        }

        if ((isBreathingInBed || isBedEmpty) && PlaceOf(_people.Patient) == PatientPlace.InBed)
        {
            _people.Patient!.OwnsBed = true;
        }

        bool isShownInBed = isBreathingInBed || _people.Patient is { OwnsBed: true, WasInBed: true };
        _isBedOccupied = !isOut && (isShownInBed || (_isBedOccupied && !isBedEmpty));
        _people.PickPatient(_isBedOccupied);
    }

    /// <summary>Whoever is down was on their feet, while a patient who is hard to see has stayed in the bed.</summary>
    private bool IsVisitorDown()
    {
        foreach (Person person in _people.All)
        {
            if (_isBedOccupied && person is { IsPresent: true, WasUp: true, OwnsBed: false })
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the heap is a body. One that is stays so, and out of the remembered picture, until it moves on.
    /// </summary>
    private bool JudgeHeap(BedSigns signs, double now)
    {
        if (_heaps.Heap is not { } heap)
        {
            _picture.Settle();
            return false;
        }

        HeapVerdict verdict = _heapJudge.Judge(heap, _people.All, signs, now);
        if (verdict == HeapVerdict.Body)
        {
            _bodyHeapSince = heap.SinceSeconds;
        }
        else if (verdict == HeapVerdict.Nobody)
        {
            _heaps.Dismiss();
        }

        return verdict == HeapVerdict.Body;
    }
}
