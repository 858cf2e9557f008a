using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Breathing;

/// <summary>A source of motion that could be a chest, as it stood in one second.</summary>
/// <param name="Merit">Greater for one that is deeper, and nearer to the middle of the zone.</param>
/// <param name="IsCovered">It lies mostly on someone who came in.</param>
internal readonly record struct ChestCandidate(
    BlockSet Core,
    Breaths Breaths,
    double StillSeconds,
    double Merit,
    bool IsCovered
)
{
    public bool Exists => !Core.IsEmpty;
}

/// <summary>What is known of a zone besides its small motions.</summary>
/// <param name="Covered">The blocks of people who came in.</param>
/// <param name="Face">The patient's, if it is seen.</param>
/// <param name="PulseBpm">Each heartbeat shakes the blanket a little, and must not be counted as a breath.</param>
internal readonly record struct BreathingContext(BlockSet Covered, Face? Face, double? PulseBpm);

/// <summary>
/// Goes through a zone's sources of motion once a second, strongest first, and sorts out those that could be the
/// patient's chest.
/// </summary>
internal sealed class ChestFinder(MotionField field, MotionHistory history, ChestPlace place)
{
    private const int MaxSources = 6;

    /// <summary>A codec's key frames move a still picture by less than this.</summary>
    private const float LeastBreathPixels = 0.07f;

    /// <summary>
    /// A chest has this many blocks, unless a small face shows that it has fewer; and this share of those that it had
    /// before.
    /// </summary>
    private const int LeastBlocks = 4;
    private const double LeastShareOfChest = 0.3;

    /// <summary>
    /// This many are always enough: a chest that was found just after a turn takes in the whole blanket, and later
    /// shrinks.
    /// </summary>
    private const int AmpleBlocks = 12;

    /// <summary>
    /// What lies this far out, or half as far with this share of it on the rim, is a curtain or the next bed.
    /// </summary>
    private const double MostOutward = 0.7,
        RimShare = 0.25;

    /// <summary>Swings above this rate and under this share of the usual depth are the heart's.</summary>
    private const float HeartBpm = 42,
        HeartShare = 0.35f;

    /// <summary>
    /// A shift is this many breaths deep, which no sigh is, and is over after this long; or the second, where the
    /// breaths are not known.
    /// </summary>
    private const float ShiftDepths = 3,
        QuietSeconds = 3,
        LongestBreathSeconds = 17;

    /// <summary>
    /// A new chest must be this many times as large as the latest shakes, which are forgotten by this factor a second.
    /// </summary>
    private const float LeftoverFactor = 1.5f,
        ShakeMemory = 0.93f;

    /// <summary>Among so many blocks, a few always move in step by this many times a codec's noise.</summary>
    private const float LeastOverNoise = 4;

    private const double SameRateShare = 0.05;

    private readonly MotionSource _source = new(field, history);
    private readonly BreathCounter _counter = new();
    private float _recentShakePixels;

    /// <summary>The source at the place where the patient is known to lie.</summary>
    public ChestCandidate Own { get; private set; }

    /// <summary>The two of most merit in the whole zone, if it was searched.</summary>
    public ChestCandidate Best { get; private set; }

    public ChestCandidate RunnerUp { get; private set; }

    /// <summary>
    /// The blocks of all that breathe regularly away from the patient's place, if the whole zone was searched.
    /// </summary>
    public BlockSet Others { get; private set; }

    /// <summary>The size of the largest shake of the whole picture; 0 if there is none.</summary>
    public float ShakePixels { get; private set; }

    /// <summary>
    /// The size of the largest disturbance on the chest that could not be taken out, and may hide its breaths.
    /// </summary>
    public float HidingPixels { get; private set; }

    /// <summary>
    /// Since a shift of the chest that this search has put out of memory, with any breath in it; infinite if there was
    /// none.
    /// </summary>
    public double SecondsSinceShift { get; private set; } = double.PositiveInfinity;

    public void Search(BreathingContext context, bool everywhere)
    {
        Own = Best = RunnerUp = default;
        Others = default;
        _recentShakePixels *= ShakeMemory;
        ShakePixels = HidingPixels = 0;
        SecondsSinceShift = double.PositiveInfinity;
        _source.Begin();
        BlockSet left = Stirring(),
            head = context.Face is { } face
                ? field.Grid.Under(Imaging.Box.Square(face.X, face.Y, face.Size / 2))
                : default;
        for (int count = 0; count < MaxSources && (everywhere || Own.Breaths.Bpm is null); count++)
        {
            int seed = _source.Strongest(everywhere && count > 0 ? left : left & (place.IsKnown ? place.Area : left));
            if (seed < 0 && everywhere)
            {
                seed = _source.Strongest(left);
            }

            if (seed < 0)
            {
                return;
            }

            _source.Grow(seed, left);
            bool isOwn = IsAtPatientsPlace();
            if (!isOwn && _source.SizePixels < LeastOverNoise * _source.Noise.Slow)
            {
                left -= _source.Blocks;
                continue;
            }

            if (IsSpentShift(isOwn))
            {
                history.Clear(_source.Blocks);
                left -= _source.Blocks;
                continue;
            }

            bool isArtefact = SourceShape.IsArtefact(_source, field);
            bool isKnownChest = place.DepthPixels > 0 && _source.Blocks.ShareIn(place.Area) > 0.85;
            if (isArtefact || (!isKnownChest && SourceShape.IsRigid(_source, field, head)))
            {
                ShakePixels = isArtefact ? ShakePixels : Math.Max(ShakePixels, _source.SizePixels);
                _recentShakePixels = Math.Max(_recentShakePixels, _source.Waveform.Length > 50 ? ShakePixels : 0);
                if ((isOwn || SourceShape.IsLarge(_source, field)) && _source.Ignore(left))
                {
                    continue;
                }

                HidingPixels = _source.Blocks.Overlaps(place.Chest)
                    ? Math.Max(HidingPixels, _source.SizePixels)
                    : HidingPixels;
            }
            else
            {
                Consider(context, isOwn);
            }

            left -= _source.Blocks;
        }
    }

    /// <summary>The first rate may come from a corner of the chest, which the whole of it later takes in.</summary>
    private bool IsAtPatientsPlace()
    {
        bool takesChestIn = place.DepthPixels > 0 && place.Chest.ShareIn(_source.Blocks) > 0.5;
        return place.IsKnown && (takesChestIn || _source.ShareIn(place.Area) > 0.5);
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

    /// <summary>
    /// A slide too slow to count as a movement leaves one excursion far larger than any breath, which would hide the
    /// breaths in its blocks for as long as it is remembered.
    /// </summary>
    private bool IsSpentShift(bool isOwn)
    {
        bool isKnownChest = isOwn && place.DepthPixels > 0;
        int quiet = (int)((isKnownChest ? QuietSeconds : LongestBreathSeconds) * MotionHistory.SampleHz);
        ReadOnlySpan<float> waveform = _source.Waveform;
        if (waveform.Length <= quiet)
        {
            return false;
        }

        float peak = Peak(waveform[..^quiet]);
        bool isSpent =
            peak > (isKnownChest ? ShiftDepths * place.GreatestDepthPixels : 0.3f * field.Grid.CellPixels)
            && Peak(waveform[^quiet..]) < peak / 4;
        if (isSpent && isKnownChest && _source.Blocks.Overlaps(place.Chest))
        {
            place.NoteMovement(place.Chest);
            SecondsSinceShift = QuietSeconds;
        }

        return isSpent;
    }

    private static float Peak(ReadOnlySpan<float> values)
    {
        float peak = 0;
        foreach (float value in values)
        {
            peak = Math.Max(peak, Math.Abs(value));
        }

        return peak;
    }

    private void Consider(BreathingContext context, bool isOwn)
    {
        bool isUnderFace = context.Face is { } face && BodyPlan.Belongs(face, field.Grid.CentreOf(_source.Core));
        bool isKnownChest = isOwn && place.DepthPixels > 0;
        double leastOfNew = isUnderFace && context.Face?.Size < field.Grid.BlockPixels ? 1 : LeastBlocks;
        double leastOfKnown = Math.Clamp(
            LeastShareOfChest * place.Chest.Count,
            Math.Min(2, place.Chest.Count),
            AmpleBlocks
        );
        if (_source.Blocks.Count < (isKnownChest ? leastOfKnown : leastOfNew))
        {
            return;
        }

        // What is left of a shake once it has been taken out still keeps its time.
        if (!isKnownChest && _source.SizePixels < LeftoverFactor * _recentShakePixels)
        {
            return;
        }

        Breaths breaths = CountBreaths(context.PulseBpm, isKnownChest);
        double outward = field.Grid.Outwardness(_source.Core);
        var candidate = new ChestCandidate(
            _source.Core,
            breaths,
            _source.Waveform.Length / MotionHistory.SampleHz,
            Math.Sqrt(_source.SizePixels) * Math.Pow(1 - outward, 2),
            _source.ShareIn(context.Covered) > 0.5
        );
        if (
            isOwn
            && (
                breaths.Bpm is not null
                || breaths.SecondsSinceSwing < (Own.Exists ? Own.Breaths.SecondsSinceSwing : double.MaxValue)
            )
        )
        {
            Own = Own.Breaths.Bpm is null ? candidate : Own;
        }

        if (!isOwn && breaths.Bpm is not null && !SourceShape.IsLarge(_source, field))
        {
            Others |= _source.Core;
        }

        bool isAtTheEdge =
            outward > MostOutward || (outward > MostOutward / 2 && _source.Core.ShareIn(field.Grid.Rim) > RimShare);
        if (!isAtTheEdge || isUnderFace || isKnownChest)
        {
            Rank(candidate);
        }
    }

    /// <summary>One with no rate yet counts for as long as slow breaths would need to give it one.</summary>
    private void Rank(ChestCandidate candidate)
    {
        bool mayBreathe =
            candidate.Breaths.Bpm is not null
            || (candidate.StillSeconds < 55 && candidate.Breaths.SecondsSinceSwing < 12);
        if (mayBreathe && (!Best.Exists || candidate.Merit > Best.Merit))
        {
            RunnerUp = Best;
            Best = candidate;
        }
        else if (mayBreathe && (!RunnerUp.Exists || candidate.Merit > RunnerUp.Merit))
        {
            RunnerUp = candidate;
        }
    }

    private Breaths CountBreaths(double? pulseBpm, bool isKnownChest)
    {
        float least = Math.Max(LeastBreathPixels, isKnownChest ? place.LeastBreathPixels : 0);
        UsualBreath? usual = isKnownChest && !place.HasMoved ? new UsualBreath(place.DepthPixels, place.Bpm) : null;
        Breaths breaths = _counter.Count(_source.Waveform, _source.Noise, least, usual);
        double bpm = breaths.Bpm ?? breaths.MeanBpm ?? 0;
        bool isFaint = isKnownChest && breaths.DepthPixels < HeartShare * place.DepthPixels;
        bool isThePulse = Math.Abs(bpm - pulseBpm ?? double.NaN) < SameRateShare * bpm && (isFaint || !isKnownChest);
        bool isLikeAPulse = isFaint && bpm > Math.Max(HeartBpm, 1.6 * place.Bpm);
        bool isHeart = isThePulse || isLikeAPulse;
        if (!isKnownChest || (!isFaint && breaths.Bpm is not null))
        {
            return isHeart ? Breaths.None : breaths;
        }

        // Without a clear rhythm to go by, a swing is a breath if it is as slow as this patient's were, or too deep for
        // a heartbeat.
        double slow = _counter.Count(_source.Waveform, _source.Noise, least, null, place.Bpm).SecondsSinceSwing;
        double deep = _counter
            .Count(_source.Waveform, _source.Noise, Math.Max(least, HeartShare * place.DepthPixels), null)
            .SecondsSinceSwing;
        return (isHeart ? Breaths.None : breaths) with { SecondsSinceSwing = Math.Min(slow, deep) };
    }
}
