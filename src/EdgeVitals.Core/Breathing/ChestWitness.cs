using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// Says each second what the chest's place shows. It says <see cref="ChestSight.Still"/> only where a breath like this
/// patient's would have been seen.
/// </summary>
internal sealed class ChestWitness(MotionField field, MotionHistory history, ChestPlace place)
{
    /// <summary>
    /// A swing too quick for this patient's breaths counts from this share of them: a heartbeat is less.
    /// </summary>
    private const float QuickShare = 0.45f;

    /// <summary>
    /// A swing under this share of the usual one may be a codec's or a lens's. It is a breath only if it has a rhythm;
    /// and where the room swings as much, only if that is the patient's.
    /// </summary>
    private const float FaintShare = 0.4f;

    /// <summary>Noise must stay under this share of the usual breath.</summary>
    private const float VisibleShare = 0.5f;

    /// <summary>Where the breaths are not known, they are taken to be this large.</summary>
    private const float SupposedPixels = 0.5f;

    /// <summary>A swing counts from this many times that of the usual patch of the room.</summary>
    private const float OverRoom = 2.5f;
    private const int RoomPatches = 12;

    /// <summary>With this share of it covered or spoilt, a chest is not in plain view.</summary>
    private const double HiddenShare = 0.3;

    /// <summary>A codec that has not sent the chest anew for this long may have dropped a breath.</summary>
    private const double RepeatSeconds = 2;

    /// <summary>The deepest swing of this many seconds is a whole breath, also at the lowest rate.</summary>
    private const int BreathSeconds = 12;

    private readonly ChestSwing _swing = new(field, history);
    private readonly Looks _breathingLook = new(field);
    private readonly float[] _latest = new float[BreathSeconds];
    private UsualSize _usual;
    private int _second;
    private bool _hasOwnMovement;
    private double _hiddenSince = double.PositiveInfinity;

    public ChestSight Sight { get; private set; }

    /// <summary>The patient has moved, so whatever lies in their place when they rest is their body.</summary>
    /// <param name="began">What moves where the chest was hidden already may be the cover.</param>
    public void NoteOwnMovement(double began) => _hasOwnMovement = began <= _hiddenSince;

    /// <summary>Something has come over the patient's place from elsewhere.</summary>
    public void NoteCover() => _hasOwnMovement = false;

    public void Forget()
    {
        _usual = default;
        _hasOwnMovement = false;
        _breathingLook.Forget();
    }

    /// <summary>Call after <see cref="Look"/> in each second that has a rate, before the place is told of it.</summary>
    public void NoteBreathing(BlockSet chest, float depthPixels)
    {
        int seconds = Math.Clamp((int)(60 / Math.Max(place.Bpm, 1)), 1, BreathSeconds);
        float deepest = 0;
        for (int age = 0; age < seconds; age++)
        {
            deepest = Math.Max(deepest, _latest[(_second - age + BreathSeconds) % BreathSeconds]);
        }

        if (place.DepthPixels == 0 || place.HasMoved)
        {
            _usual = default;
            Array.Clear(_latest);
            _breathingLook.Take(field.Grid.All);
        }
        else if (Sight == ChestSight.Moving)
        {
            // A shift of the body among the breaths must not be taken for their size.
            _usual.Add(Math.Min(deepest, depthPixels));
            _breathingLook.Take(chest - field.Spoilt);
        }
    }

    /// <summary>Call once a second.</summary>
    /// <param name="visitors">The blocks of people who came in.</param>
    /// <param name="rhythmBpm">The rate of whatever swings at the place, if it has one.</param>
    public void Look(BlockSet visitors, double? rhythmBpm)
    {
        _second = (_second + 1) % BreathSeconds;
        _latest[_second] = 0;
        if (_hasOwnMovement)
        {
            _breathingLook.Take(field.Grid.All);
            _hasOwnMovement = field.MovedWithin(2).Overlaps(place.Area);
        }

        BlockSet covered = visitors | _breathingLook.Changed(place.Chest);
        Sight =
            !place.IsKnown ? ChestSight.NotFound
            : place.Chest.ShareIn(covered) > HiddenShare ? ChestSight.Hidden
            : !history.Recent.IsFull ? ChestSight.Unclear
            : Judge(covered | Beside(visitors), rhythmBpm);
        _hiddenSince = Sight == ChestSight.Hidden ? Math.Min(_hiddenSince, field.Now) : double.PositiveInfinity;
    }

    /// <summary>
    /// A visitor's edge reaches into the next block, unless that would leave too little of the chest.
    /// </summary>
    private BlockSet Beside(BlockSet visitors)
    {
        BlockSet beside = field.Grid.Grow(visitors);
        return place.Chest.ShareIn(beside) > 1 - HiddenShare ? default : beside;
    }

    private ChestSight Judge(BlockSet excluded, double? rhythmBpm)
    {
        BlockSet around = place.Area - excluded;
        BlockSet blocks = place.HasMoved ? around : place.Chest - excluded;
        int smoothing = Math.Min(ChestSwing.WidestSmoothing, Swings.SmoothingFor(Math.Max(1, place.Bpm)));
        SwingSizes slow = _swing.Measure(blocks, blocks, smoothing);
        _latest[_second] = slow.Largest;
        float usual =
            _usual.Pixels > 0 ? _usual.Pixels
            : place.DepthPixels > 0 ? place.DepthPixels / 2
            : SupposedPixels;
        float least = Math.Max(ChestPlace.LeastPixels / 2, usual * place.BreathShare);
        float room = RoomSwing(smoothing);
        bool isFaint = slow.Largest < FaintShare * usual && (!place.HasMoved || slow.Largest <= room);
        bool standsOut = slow.Largest > room && !(isFaint && place.IsShaken);
        if (
            slow.Largest > least
            && (standsOut ? !isFaint || rhythmBpm is not null : RateGate.IsSameRate(rhythmBpm, place.Bpm))
        )
        {
            return ChestSight.Moving;
        }

        if (_swing.Measure(blocks, blocks, smoothing: 2).Largest > Math.Max(QuickShare * usual, RoomSwing(2)))
        {
            return ChestSight.Moving;
        }

        bool isStill = slow.Largest <= least || (isFaint && !standsOut);
        bool isPlain =
            slow.Unseen < VisibleShare * usual
            && place.Chest.ShareIn(field.Spoilt) <= HiddenShare
            && place.Chest.ShareIn(field.RenewedWithin(RepeatSeconds)) > 1 - HiddenShare;

        // Breathing that has slipped to beside the place is not read there, and has not stopped either.
        bool isNearby = _swing.Measure(around, around, smoothing).Largest > Math.Max(VisibleShare * usual, room);
        return isStill && isPlain && !isNearby ? ChestSight.Still : ChestSight.Unclear;
    }

    /// <summary>What a codec, a lens or a mount makes of things that lie still.</summary>
    private float RoomSwing(int smoothing)
    {
        BlockSet room = default;
        foreach (int block in field.Grid.All - field.Grid.Grow(place.Chest, 3))
        {
            room |= field[block].Texture.Trace > 0 ? BlockSet.Of(block) : default;
        }

        BlockSet centres = default;
        int index = 0;
        foreach (int block in room)
        {
            centres |= index++ % Math.Max(1, room.Count / RoomPatches) == 0 ? BlockSet.Of(block) : default;
        }

        return centres.Count < RoomPatches ? 0 : OverRoom * _swing.Measure(centres, room, smoothing).Usual;
    }
}
