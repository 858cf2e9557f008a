using System.Numerics;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Breathing;

/// <summary>A source of motion that could be a chest, as it stood in one second.</summary>
/// <param name="Merit">Greater for one that is deeper, purer, and nearer to the middle of the bed.</param>
/// <param name="IsCovered">It lies mostly on someone who came in.</param>
internal readonly record struct ChestCandidate(
    BlockSet Core,
    Breaths Breaths,
    double StillSeconds,
    double Merit,
    bool IsCovered
)
{
    /// <summary>As in <see cref="MotionSource.Purity"/>.</summary>
    public float Purity { get; init; }

    public bool Exists => !Core.IsEmpty;

    /// <summary>From 0 to 1: how much it looks like nothing but breathing.</summary>
    public double Rhythm => Breaths.Bpm is null ? 0 : Breaths.Regularity * Breaths.Steadiness * Purity;
}

/// <summary>What is known of a zone besides its small motions.</summary>
/// <param name="Covered">The blocks of people who came in.</param>
/// <param name="Face">The patient's, if it is seen.</param>
/// <param name="PulseBpm">Each heartbeat shakes the blanket a little, and must not be counted as a breath.</param>
internal readonly record struct BreathingContext(BlockSet Covered, Face? Face, double? PulseBpm);

/// <summary>
/// Goes through a zone's sources of motion once a second, and sorts out those that could be the patient's chest: first
/// the one that was read last, and then the others, strongest first.
/// </summary>
internal sealed class ChestFinder(MotionField field, BedArea bed, MotionHistory history, ChestPlace place)
{
    private const int MaxSeeds = 5;

    /// <summary>A chest has this many blocks, unless a small face shows that it has fewer.</summary>
    private const int LeastBlocks = 4;

    /// <summary>
    /// A known chest has this share of the blocks that it had. The second number is always enough: a chest that was
    /// found just after a turn takes in the whole blanket, and later shrinks.
    /// </summary>
    private const double LeastShareOfChest = 0.3;
    private const int AmpleBlocks = 12;

    /// <summary>Swings above this rate and under this share of the usual depth are the heart's.</summary>
    private const float HeartBpm = 42;
    private const float HeartShare = 0.35f;
    private const double SameRateShare = 0.05;

    /// <summary>
    /// A new chest is this many times as large as the latest shakes, which fade by this factor a second.
    /// </summary>
    private const float OverShake = 1.5f;
    private const float ShakeMemory = 0.93f;

    /// <summary>Among so many blocks, a few always move in step by this many times a codec's noise.</summary>
    private const float LeastOverNoise = 4;

    /// <summary>A source with this share of its motion on and around the face is the head.</summary>
    private const double HeadShare = 0.8;

    private readonly MotionSource _source = new(field, history);
    private readonly BreathCounter _counter = new();
    private readonly Vector2[] _knownFilter = new Vector2[field.Grid.Count];
    private readonly Vector2[] _ownFilter = new Vector2[field.Grid.Count];
    private BlockSet _knownBlocks;
    private BlockSet _ownBlocks;
    private float _recentShakePixels;

    /// <summary>The source at the place where the patient is known to lie.</summary>
    public ChestCandidate Own { get; private set; }

    /// <summary>The two of most merit in the whole zone, if it was searched.</summary>
    public ChestCandidate Best { get; private set; }

    public ChestCandidate RunnerUp { get; private set; }

    /// <summary>
    /// The blocks of all that breathe regularly away from the patient's place, if the zone was searched.
    /// </summary>
    public BlockSet Others { get; private set; }

    /// <summary>
    /// The size of the largest thing that moves as one piece, such as the whole picture; 0 if none does.
    /// </summary>
    public float ShakePixels { get; private set; }

    /// <summary>How many of the known chest's latest breaths, in a row, were gasps.</summary>
    public int Gasps { get; private set; }

    /// <summary><see cref="Own"/> gave a rate, so it is what the next search starts from.</summary>
    public void KeepOwn()
    {
        _ownFilter.CopyTo(_knownFilter, 0);
        _knownBlocks = _ownBlocks;
    }

    public void ForgetOwn() => _knownBlocks = default;

    public bool IsOneBody(ChestCandidate a, ChestCandidate b) => field.Grid.Grow(a.Core).Overlaps(b.Core);

    /// <summary>Of one body's motions, the cleanest rhythm is its breathing. Of two bodies, merit decides.</summary>
    /// <param name="margin">How many times better it must be.</param>
    public bool Outranks(ChestCandidate candidate, ChestCandidate other, double margin = 1) =>
        IsOneBody(candidate, other) && candidate.Rhythm != other.Rhythm
            ? candidate.Rhythm > margin * other.Rhythm
            : candidate.Merit > margin * other.Merit && (margin == 1 || candidate.Rhythm * margin > other.Rhythm);

    public void Search(BreathingContext context, bool everywhere)
    {
        Own = Best = RunnerUp = default;
        Others = default;
        _recentShakePixels *= ShakeMemory;
        ShakePixels = 0;
        Gasps = 0;
        BlockSet left = Stirring();
        if (!_knownBlocks.IsEmpty)
        {
            _source.Resume(_knownFilter, _knownBlocks, place.Bpm, left & place.Area);
            Gasps = _counter.CountGasps(_source.Waveform, new UsualBreath(place.UsualDepthPixels, place.Bpm));
            Sort(context);
            left -= Own.Breaths.Bpm is null ? default : field.Grid.Grow(_source.Blocks);
        }

        for (int count = 0; count < MaxSeeds && (everywhere || Own.Breaths.Bpm is null); count++)
        {
            int seed = Strongest(place.IsKnown && (count == 0 || !everywhere) ? left & place.Area : left);
            seed = seed < 0 && everywhere ? Strongest(left) : seed;
            if (seed < 0)
            {
                return;
            }

            left -= SortSourcesAt(seed, left, context);
        }
    }

    /// <summary>Someone who sways from side to side breathes up and down, so a place can hold two sources.</summary>
    /// <returns>The blocks that are done with.</returns>
    private BlockSet SortSourcesAt(int seed, BlockSet left, BreathingContext context)
    {
        _source.Grow(seed, left);
        BlockSet first = _source.Core | BlockSet.Of(seed);
        BlockSet done = _source.Blocks | first;
        if (Sort(context))
        {
            return done;
        }

        _source.GrowAcross(seed, left);
        return Sort(context) ? done | _source.Blocks : done;
    }

    private int Strongest(BlockSet blocks)
    {
        int best = -1;
        foreach (int block in blocks)
        {
            best = best < 0 || history.Energy(block) > history.Energy(best) ? block : best;
        }

        return best;
    }

    private BlockSet Stirring()
    {
        BlockSet stirring = default;
        for (int block = 0; block < field.Grid.Count; block++)
        {
            stirring |= history.Stirs(block) ? BlockSet.Of(block) : default;
        }

        return stirring;
    }

    /// <returns>Whether the source has a rhythm that could be breathing.</returns>
    private bool Sort(BreathingContext context)
    {
        // The first rate may come from a corner of the chest, which the whole of it later takes in.
        bool takesChestIn = place.DepthPixels > 0 && place.Chest.ShareIn(_source.Blocks) > 0.5;
        bool isOwn = place.IsKnown && (takesChestIn || _source.ShareIn(place.Area) > 0.5);
        if (_source.Core.IsEmpty || (!isOwn && _source.SizePixels < LeastOverNoise * _source.Noise.Slow))
        {
            return false;
        }

        if (SourceShape.IsArtefact(_source, field))
        {
            return false;
        }

        bool isWithinChest = place.DepthPixels > 0 && _source.Blocks.ShareIn(place.Area) > 0.85;
        if (!isWithinChest && SourceShape.IsRigid(_source, field, Around(context.Face, 0.5)))
        {
            ShakePixels = Math.Max(ShakePixels, _source.SizePixels);
            if (_source.Waveform.Seconds > 5 && SourceShape.IsWholePicture(_source, field))
            {
                _recentShakePixels = Math.Max(_recentShakePixels, _source.SizePixels);
            }

            return false;
        }

        // A head nods with each breath, and with much else.
        return _source.ShareIn(Around(context.Face, 1.2)) < HeadShare && Consider(context, isOwn);
    }

    private BlockSet Around(Face? face, double widths) =>
        face is { } known ? field.Grid.Under(Imaging.Box.Square(known.X, known.Y, widths * known.Size)) : default;

    private bool Consider(BreathingContext context, bool isOwn)
    {
        bool isUnderFace = context.Face is { } face && BodyPlan.Belongs(face, field.Grid.CentreOf(_source.Core));
        bool isKnownChest = isOwn && place.DepthPixels > 0;
        double leastBlocks =
            isKnownChest
                ? Math.Clamp(LeastShareOfChest * place.Chest.Count, Math.Min(2, place.Chest.Count), AmpleBlocks)
            : isUnderFace && context.Face?.Size < field.Grid.BlockPixels ? 1
            : LeastBlocks;
        if (
            _source.Blocks.Count < leastBlocks
            || (!isKnownChest && _source.SizePixels < OverShake * _recentShakePixels)
        )
        {
            return false;
        }

        float purity = _source.Purity();
        Breaths breaths = SwayGuard.Screen(CountBreaths(context.PulseBpm, isKnownChest), purity);
        if (
            (breaths.Bpm ?? breaths.MeanBpm) < SwayGuard.SlowBpm
            && !place.HasRested
            && !SourceShape.Bends(_source, field)
        )
        {
            breaths = SwayGuard.ScreenStiff(breaths);
        }

        var candidate = new ChestCandidate(
            _source.Core,
            breaths,
            _source.Waveform.Seconds,
            Math.Sqrt(_source.SizePixels) * purity * purity * Math.Pow(1 - field.Grid.Outwardness(_source.Core), 2),
            _source.ShareIn(context.Covered) > 0.5
        )
        {
            Purity = purity,
        };
        bool isInBed = bed.Holds(_source.Core);
        if (isOwn && isInBed && (!Own.Exists || Replaces(breaths)))
        {
            Own = candidate;
            _source.Filter.CopyTo(_ownFilter);
            _ownBlocks = _source.Blocks;
        }

        if (!isOwn && breaths.Bpm is not null && !SourceShape.IsLarge(_source, field))
        {
            Others |= _source.Core;
        }

        if (isInBed && (isUnderFace || isKnownChest || !bed.IsAtTheEdge(_source.Core)))
        {
            Rank(candidate);
        }

        return breaths.Bpm is not null && (breaths.Bpm >= SwayGuard.SlowBpm || breaths.Steadiness > 0.5);
    }

    /// <summary>
    /// While the known source still swings as it used to, another at a very different rate is no breathing.
    /// </summary>
    private bool Replaces(Breaths other)
    {
        bool goesOn =
            !place.HasMoved
            && Own.Breaths.DepthPixels > place.DepthPixels / 2
            && Own.Breaths.SecondsSinceSwing < 60 / place.Bpm;
        return Own.Breaths.Bpm is null
            && other.Bpm is not null
            && (!goesOn || other.Bpm / place.Bpm is > 0.6 and < 1.7);
    }

    /// <summary>One with no rate yet counts for as long as slow breaths would need to give it one.</summary>
    private void Rank(ChestCandidate candidate)
    {
        if (
            candidate.Breaths.Bpm is null
            && (candidate.StillSeconds >= 55 || candidate.Breaths.SecondsSinceSwing >= 12)
        )
        {
            return;
        }

        if (!Best.Exists || Outranks(candidate, Best))
        {
            RunnerUp = IsOneBody(candidate, Best) ? RunnerUp : Best;
            Best = candidate;
        }
        else if (!IsOneBody(candidate, Best) && (!RunnerUp.Exists || candidate.Merit > RunnerUp.Merit))
        {
            RunnerUp = candidate;
        }
    }

    private Breaths CountBreaths(double? pulseBpm, bool isKnownChest)
    {
        float least = Math.Max(ChestPlace.LeastPixels, isKnownChest ? place.BreathShare * place.UsualDepthPixels : 0);
        UsualBreath? usual =
            isKnownChest && !(place.HasMoved && _knownBlocks.IsEmpty)
                ? new UsualBreath(place.DepthPixels, place.Bpm)
                : null;
        Breaths breaths = _counter.Count(_source.Waveform, least, usual);
        double bpm = breaths.Bpm ?? breaths.MeanBpm ?? 0;
        bool isFaint = isKnownChest && breaths.DepthPixels < HeartShare * place.UsualDepthPixels;
        bool isThePulse = Math.Abs(bpm - pulseBpm ?? double.NaN) < SameRateShare * bpm && (isFaint || !isKnownChest);
        bool isLikeAPulse = isFaint && bpm > Math.Max(HeartBpm, 1.6 * place.Bpm);
        return isThePulse || isLikeAPulse ? Breaths.None : breaths;
    }
}
