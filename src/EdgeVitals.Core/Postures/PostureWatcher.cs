using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

/// <summary>
/// The posture at one bed, and whether someone lies on its floor. It joins two kinds of evidence, since each fails where
/// the other works: skeletons, which a blanket hides, and what came to rest on the floor, which may be a quilt. A fall is
/// judged by how it ends.
/// </summary>
internal sealed class PostureWatcher
{
    /// <summary>The time between two pictures while something moves. Sitting up takes a few of them.</summary>
    private const double BusySeconds = 0.45;

    /// <summary>The same in a still room, where this must cost next to nothing.</summary>
    private const double CalmSeconds = 0.95;

    /// <summary>The room is still again this long after a movement.</summary>
    private const double CalmAfterSeconds = 10;

    /// <summary>Breathing in the bed for this long, after the patient was seen to leave, shows that it was a visitor.</summary>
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
    private bool _isPatientOut;

    /// <param name="outline">The mattress's corners, in fractions of the whole picture.</param>
    /// <param name="finder">Without one, only a fall is seen, by its motion.</param>
    public PostureWatcher(FrameFormat format, Box zone, IEnumerable<(double X, double Y)> outline, IPoseFinder? finder)
    {
        var size = new Vector2(format.Width, format.Height);
        var bed = new Mattress(
            [.. outline.Select(corner => new Vector2((float)corner.X, (float)corner.Y) * size)],
            size / 2
        );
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
    public PostureSighting Read(double now, bool isBreathingInBed)
    {
        _breathedAt = isBreathingInBed ? now : _breathedAt;
        FollowPatient(isBreathingInBed);
        double aliveInBedAt = Math.Max(Math.Max(_breathedAt, _people.InBedAt), _traffic.MovedInBedAt);
        var signs = new BedSigns(_isBedOccupied, aliveInBedAt, _traffic);
        bool isSomeoneOnFloor = JudgeHeap(signs, now) | _people.IsAnyoneOnFloor(signs, now);
        Stance stance = _people.Patient?.Stance ?? Stance.Unclear;
        bool isInBed = stance.IsInBed() && _people.Patient!.IsInSight;
        if (isSomeoneOnFloor && !isInBed && !isBreathingInBed)
        {
            return new PostureSighting(Posture.OnFloor, PatientPlace.OutOfBed, IsSomeoneOnFloor: true);
        }

        PatientPlace patient =
            isInBed ? PatientPlace.InBed
            : _isPatientOut ? PatientPlace.OutOfBed
            : PatientPlace.Unknown;
        return new PostureSighting(PostureOf(stance, isSomeoneOnFloor), patient, isSomeoneOnFloor);
    }

    private static Posture PostureOf(Stance stance, bool isSomeoneOnFloor) =>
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

    private void FollowPatient(bool isBreathingInBed)
    {
        _breathingSecondsWhileOut = _isPatientOut && isBreathingInBed ? _breathingSecondsWhileOut + 1 : 0;
        if (_breathingSecondsWhileOut >= BreathingSecondsToReturn)
        {
            _isPatientOut = false;
            _people.DisownPatient();
        }

        if (_people.Patient is { WasInBed: true } patient)
        {
            _isPatientOut = !patient.Stance.IsInBed();
        }

        _isBedOccupied =
            !_isPatientOut && (_isBedOccupied || isBreathingInBed || _people.Patient is { WasInBed: true });
        _people.PickPatient(_isBedOccupied);
    }

    /// <summary>Whether the heap is a body. One that is stays so, and out of the remembered picture, until it moves on.</summary>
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
