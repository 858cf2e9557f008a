using System.Numerics;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// The last minute of every block's place, evenly sampled and band-passed. A step that is far larger than the block's
/// usual ones is cut short, so that a lurch does not swamp the breaths beside it.
/// </summary>
internal sealed class MotionHistory
{
    public const double SampleHz = 10;

    /// <summary>Four breaths at the lowest rate.</summary>
    public const int Samples = 600;

    /// <summary>A place sinks back to zero in about a second, so that a slow sway counts for little.</summary>
    public const float Leak = 0.9f;

    /// <summary>The share of white noise's variance that the low-pass lets through.</summary>
    public const float NoiseShare = 1f / 3;

    private const float Smoothing = 0.5f;

    /// <summary>In a covariance, each sample counts this much of the next: the last 15 s count most.</summary>
    private const float Recency = 0.993f;

    /// <summary>A step is cut at this many times the mean of the last 10 s, but never under this many cells.</summary>
    private const float ClipFactor = 4;
    private const float LeastClipCells = 0.03f;
    private const int ClipSamples = 100;

    /// <summary>
    /// A block stirs with this many standard errors more energy than noise gives, and this many pixels.
    /// </summary>
    private const float StirringErrors = 3.5f;
    private const float StirringPixels = 0.007f;
    private const int LeastSamples = 20;

    /// <summary>After a longer gap, the breaths before it say nothing of the present rate.</summary>
    public const double LongestGapSeconds = 6;

    /// <summary>Tracks grow to this length, and then slide back.</summary>
    private const int Capacity = Samples + 100;

    private static readonly float[] Recencies =
    [
        .. Enumerable.Range(1, Samples).Select(index => MathF.Pow(Recency, Samples - index)),
    ];

    private readonly MotionField _field;
    private readonly CameraMotion _camera;
    private readonly float[] _tracks;
    private readonly BlockSet[] _spoilt = new BlockSet[Capacity];
    private readonly Trail[] _trails;
    private double _filledShare;
    private int _samples;
    private int _end = Samples;

    public MotionHistory(MotionField field, CameraMotion camera)
    {
        _field = field;
        _camera = camera;
        _tracks = new float[2 * field.Grid.Count * Capacity];
        _trails = new Trail[field.Grid.Count];
        Recent = new RecentPlaces(field.Grid.Count);
    }

    /// <summary>The weight that each sample of a track has in a covariance.</summary>
    public static ReadOnlySpan<float> Weights => Recencies;

    /// <summary>The last seconds as they were, neither filtered nor cut.</summary>
    public RecentPlaces Recent { get; }

    /// <summary>For each sample of a track, the blocks in which it says nothing of breathing.</summary>
    public ReadOnlySpan<BlockSet> Spoilt => _spoilt.AsSpan(_end - Samples, Samples);

    /// <summary>In pixels, oldest first. It is zero before the block was last cleared.</summary>
    public ReadOnlySpan<float> Across(int block) => Track(2 * block);

    public ReadOnlySpan<float> Down(int block) => Track((2 * block) + 1);

    /// <summary>How many samples a block has had since it was cleared.</summary>
    public int Length(int block) => _trails[block].Length;

    /// <summary>The weighted sums of the products of a block's two tracks.</summary>
    public Symmetric Covariance(int block) => _trails[block].Covariance;

    /// <summary>The sum of the weights of a block's samples.</summary>
    public float Weight(int block) => (1 - Recencies[^(Math.Min(Length(block), Samples - 1) + 1)]) / (1 - Recency);

    /// <summary>A cell's noise. Fewer frames than samples leave more of it in the band.</summary>
    public float Noise(int block) => _field.NoiseOf(block) * (float)Math.Clamp(_field.StepSeconds * SampleHz, 1, 2);

    /// <summary>How much of its picture's change a block's motion explains, beyond what noise does.</summary>
    public float Energy(int block) => _field[block].Texture.Dot(Covariance(block)) - NoiseEnergy(block);

    public bool Stirs(int block) =>
        Length(block) >= LeastSamples
        && _field[block].Texture.Trace > 0
        && Energy(block)
            > (StirringErrors / MathF.Sqrt(Weight(block)) * NoiseEnergy(block))
                + (StirringPixels * StirringPixels * _field[block].Texture.Trace * Weight(block));

    /// <summary>Call after each picture that the field has read.</summary>
    public void Add()
    {
        if (_field.StepSeconds > LongestGapSeconds)
        {
            Clear(_field.Grid.All);
            Recent.Clear();
            return;
        }

        double samples = _field.StepSeconds * SampleHz;
        BlockSet spoilt = _field.FollowsGap ? _field.Grid.All : _field.Spoilt | _field.Moving;
        for (double left = samples; left > 1e-6; )
        {
            double part = Math.Min(left, 1 - _filledShare);
            for (int block = 0; block < _trails.Length; block++)
            {
                _trails[block].Step += _camera.OwnStep(block) * (float)(part / samples);
            }

            left -= part;
            _filledShare += part;
            if (_filledShare > 1 - 1e-6)
            {
                _filledShare = 0;
                Store(spoilt);
            }
        }

        Clear(_field.Replaced);
    }

    public void Clear(BlockSet blocks)
    {
        foreach (int block in blocks)
        {
            ref Trail trail = ref _trails[block];
            Array.Clear(_tracks, (2 * block * Capacity) + _end - trail.Length, trail.Length);
            Array.Clear(_tracks, (((2 * block) + 1) * Capacity) + _end - trail.Length, trail.Length);
            trail = new Trail { UsualStep = trail.UsualStep };
        }
    }

    private float NoiseEnergy(int block) => 2 * NoiseShare * Noise(block) * Weight(block);

    private ReadOnlySpan<float> Track(int track) => _tracks.AsSpan((track * Capacity) + _end - Samples, Samples);

    private void Store(BlockSet spoilt)
    {
        if (_end == Capacity)
        {
            Slide();
        }

        float leastClip = LeastClipCells * _field.Grid.CellPixels;
        float firstClip = ClipFactor * leastClip;
        _samples = Math.Min(_samples + 1, ClipSamples);
        Recent.Advance();
        for (int block = 0; block < _trails.Length; block++)
        {
            ref Trail trail = ref _trails[block];
            Recent.Move(block, trail.Step);
            float length = trail.Step.Length();
            float clip = _samples < LeastSamples ? firstClip : Math.Max(leastClip, ClipFactor * trail.UsualStep);
            trail.UsualStep = float.Lerp(trail.UsualStep, Math.Min(length, clip), 1f / _samples);
            trail.Place = (trail.Place * Leak) + (length > clip ? trail.Step * (clip / length) : trail.Step);
            trail.Smoothed = Vector2.Lerp(trail.Smoothed, trail.Place, Smoothing);
            trail.Covariance = (trail.Covariance * Recency) + Symmetric.Outer(trail.Smoothed);
            trail.Step = default;
            trail.Length = Math.Min(trail.Length + 1, Samples);
            _tracks[(2 * block * Capacity) + _end] = trail.Smoothed.X;
            _tracks[(((2 * block) + 1) * Capacity) + _end] = trail.Smoothed.Y;
        }

        _spoilt[_end++] = spoilt;
    }

    private void Slide()
    {
        for (int track = 0; track < 2 * _trails.Length; track++)
        {
            Track(track).CopyTo(_tracks.AsSpan(track * Capacity));
        }

        Spoilt.CopyTo(_spoilt);
        _end = Samples;
    }

    private struct Trail
    {
        /// <summary>Since the last sample.</summary>
        public Vector2 Step;
        public float UsualStep;
        public Vector2 Place;
        public Vector2 Smoothed;
        public Symmetric Covariance;
        public int Length;
    }
}
