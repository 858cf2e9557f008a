namespace EdgeVitals.Core.Breathing;

/// <summary>How a known chest has been breathing.</summary>
internal readonly record struct UsualBreath(float DepthPixels, double Bpm);

/// <summary>
/// Counts breaths one by one: each rise or fall that is a good share of the usual one is half a breath (after Schäfer
/// and Kratky 2008). A waveform also holds sway, shivers and heartbeats, so it is counted through up to three filters.
/// </summary>
internal sealed class BreathCounter
{
    /// <summary>The widest smoothing is used that keeps this share of the waveform's variance.</summary>
    private const float KeptShare = 0.65f;

    /// <summary>A ripple of less than this share of the waveform's range is no breath.</summary>
    private const float RangeShare = 0.35f;

    /// <summary>The usual rhythm goes on while its rate is within this factor, and its depth is this share.</summary>
    private const double UsualFactor = 1.25;
    private const float UsualShare = 0.5f;
    private const double UsualRegularity = 0.7;

    /// <summary>The fine count forgets a sway within this time, and smooths a heartbeat away.</summary>
    private const double FineMemorySeconds = 0.5;
    private const int FineSmoothing = 8;
    private const float FineShare = 0.25f;

    /// <summary>
    /// A gasp is in and out within this time, this share of a usual breath, and this share of its interval.
    /// </summary>
    private const float GaspSeconds = 1.5f;
    private const float GaspOfUsual = 0.36f;
    private const float GaspOfInterval = 0.25f;
    private const float LeastGaspInterval = 3.5f;

    private static readonly int[] Smoothings = [Swings.WidestSmoothing, 11, 5, 3];

    private readonly Swings _swings = new();

    /// <param name="leastPixels">A smaller swing is no breath.</param>
    /// <param name="usual">This chest's breaths, if they are known.</param>
    public Breaths Count(Waveform waveform, float leastPixels, UsualBreath? usual)
    {
        float depth = usual?.DepthPixels ?? float.MaxValue;
        Breaths same = Breaths.None;
        if (usual is { } known)
        {
            _swings.Load(waveform.Places, Math.Min(Swings.LongestMemorySeconds, 60 / known.Bpm / 4));
            same = CountLoaded(waveform, Swings.SmoothingFor(known.Bpm * UsualFactor), leastPixels, depth);
            bool isNear = same.Bpm / known.Bpm is > 1 / UsualFactor and < UsualFactor;
            if (isNear && same.Regularity >= UsualRegularity && same.DepthPixels >= UsualShare * depth)
            {
                return same;
            }
        }

        _swings.Load(waveform.Places, Swings.LongestMemorySeconds);
        Breaths plain = CountLoaded(waveform, ChooseSmoothing(waveform.Noise), leastPixels, depth);
        if (plain.Bpm > 60 * MotionHistory.SampleHz / (2 * FineSmoothing))
        {
            // While swings of the usual depth and pace go on beneath it, a fast rhythm is a shiver.
            bool goesOn = same.DepthPixels >= UsualShare * depth && same.SecondsSinceSwing < 60 / usual?.Bpm;
            return goesOn && plain.Bpm > 2 * usual?.Bpm ? same : plain;
        }

        // A sway, or sighs in a row, hide the breaths on them. A slow rate stands only if a finer count finds no more.
        _swings.Load(waveform.Places, FineMemorySeconds);
        Breaths fine = CountLoaded(waveform, FineSmoothing, leastPixels, depth, FineShare);
        bool findsMore = (fine.Bpm ?? fine.MeanBpm) > UsualFactor * (plain.Bpm ?? plain.MeanBpm ?? 0);
        return findsMore || fine.Regularity > plain.Regularity ? fine : plain;
    }

    /// <summary>How many of the latest breaths, in a row, were sudden and far apart.</summary>
    public int CountGasps(Waveform waveform, UsualBreath usual)
    {
        const int Smoothing = 2;
        _swings.Load(waveform.Places, 4 * Swings.LongestMemorySeconds);
        _swings.Smooth(Smoothing);
        _swings.Find(Math.Max(waveform.Noise.Swing(Smoothing), UsualShare * usual.DepthPixels));
        ReadOnlySpan<float> times = _swings.Times;
        double longest = Math.Min(GaspSeconds, GaspOfUsual * 60 / usual.Bpm);

        // The latest swing may be the first half of the next gasp.
        int last = times.Length >= 2 && times[^1] - times[^2] > longest ? times.Length - 2 : times.Length - 1;
        int gasps = 0;
        for (; last >= 1; last -= 2)
        {
            float width = times[last] - times[last - 1];
            float interval = times[last] - (last >= 2 ? times[last - 2] : 0);
            if (width > longest || width > GaspOfInterval * interval || interval < LeastGaspInterval)
            {
                break;
            }

            gasps++;
        }

        return gasps;
    }

    private Breaths CountLoaded(
        Waveform waveform,
        int smoothing,
        float leastPixels,
        float usualDepth,
        float share = RangeShare
    )
    {
        _swings.Smooth(smoothing);
        float floor = Math.Max(leastPixels, waveform.Noise.Swing(smoothing));
        _swings.Find(Math.Max(floor, share * Math.Min(_swings.Range(), usualDepth)));
        return Breaths.Of(_swings, waveform);
    }

    private int ChooseSmoothing(WaveformNoise noise)
    {
        _swings.Smooth(1);
        float signal = _swings.Power - MathF.Pow(noise.After(1), 2);
        foreach (int width in Smoothings)
        {
            _swings.Smooth(width);
            if (_swings.Power >= KeptShare * signal)
            {
                return width;
            }
        }

        return 1;
    }
}
