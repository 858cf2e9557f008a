using System.Numerics;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Breathing;

/// <summary>How far the patches of some blocks have swung in the last 3 s, in pixels.</summary>
/// <param name="Largest">The furthest that any swung beyond what its noise can give.</param>
/// <param name="Usual">The median, less what noise usually gives.</param>
/// <param name="Unseen">A swing under this could hide in the noise; infinite if nothing can be followed.</param>
internal readonly record struct SwingSizes(float Largest, float Usual, float Unseen);

/// <summary>
/// Whether anything moved at all, whatever its rhythm or direction. This, and not the lack of a rate, is the evidence
/// that a chest has stopped.
/// </summary>
internal sealed class ChestSwing(MotionField field, MotionHistory history)
{
    public const int Seconds = 3;

    /// <summary>A running mean of this many samples takes a heartbeat out.</summary>
    public const int WidestSmoothing = Samples - Window;

    private const int Samples = RecentPlaces.Samples;
    private const int Window = (int)(Seconds * MotionHistory.SampleHz);

    /// <summary>
    /// In standard deviations: among a chest's patches, noise swings this far once in several minutes.
    /// </summary>
    private const float NoiseSwing = 7;

    /// <summary>
    /// Faint texture errs by more than its noise says, so a swing counts only from this much further.
    /// </summary>
    private const float SureFactor = 1.3f;

    /// <summary>
    /// No block is trusted to less than this many pixels, so that one sharp edge does not outvote cloth.
    /// </summary>
    private const float TrustedPixels = 0.02f;

    private readonly Vector2[] _weighted = new Vector2[field.Grid.Count * Samples];
    private readonly Symmetric[] _weights = new Symmetric[field.Grid.Count];

    /// <param name="centres">A patch is one of these, with those of its neighbours that are among the blocks.</param>
    public SwingSizes Measure(BlockSet centres, BlockSet blocks, int smoothing)
    {
        blocks = Weigh(blocks & field.Grid.Grow(centres));
        centres &= field.Grid.Grow(blocks);
        Span<float> sizes = stackalloc float[centres.Count];
        Span<float> noises = stackalloc float[centres.Count];
        float largest = 0;
        int count = 0;
        foreach (int centre in centres)
        {
            (float size, float noise) = MeasurePatch(field.Grid.Grow(BlockSet.Of(centre)) & blocks, smoothing);
            largest = Math.Max(largest, size - (SureFactor * noise));
            sizes[count] = Math.Max(0, size - (noise / 2));
            noises[count++] = noise;
        }

        return new SwingSizes(
            largest,
            Quantile.Median(sizes),
            count == 0 ? float.PositiveInfinity : Quantile.Of(noises, 0.4)
        );
    }

    private static int Furthest(ReadOnlySpan<Vector2> pulls, Vector2 from, Symmetric metric, out float distanceSquared)
    {
        int furthest = 0;
        distanceSquared = 0;
        for (int i = 0; i < pulls.Length; i++)
        {
            float distance = metric.Along(pulls[i] - from);
            furthest = distance > distanceSquared ? i : furthest;
            distanceSquared = Math.Max(distance, distanceSquared);
        }

        return furthest;
    }

    /// <summary>Weighs each block's places by how well they are known.</summary>
    /// <returns>The blocks that can be followed.</returns>
    private BlockSet Weigh(BlockSet blocks)
    {
        foreach (int block in blocks)
        {
            Symmetric texture = field[block].Texture;
            if (texture.Trace <= 0)
            {
                blocks -= BlockSet.Of(block);
                continue;
            }

            _weights[block] = texture * (1 / (history.Noise(block) + (texture.Trace * TrustedPixels * TrustedPixels)));
            Span<Vector2> places = _weighted.AsSpan(block * Samples, Samples);
            history.Recent.CopyPlaces(block, places);
            foreach (ref Vector2 place in places)
            {
                place = _weights[block] * place;
            }
        }

        return blocks;
    }

    private (float Size, float Noise) MeasurePatch(BlockSet patch, int smoothing)
    {
        Span<Vector2> pulls = stackalloc Vector2[Samples];
        Symmetric weight = default;
        foreach (int block in patch)
        {
            weight += _weights[block];
            ReadOnlySpan<Vector2> own = _weighted.AsSpan(block * Samples, Samples);
            for (int age = 0; age < Samples; age++)
            {
                pulls[age] += own[age];
            }
        }

        for (int age = 0; age < Window; age++)
        {
            for (int older = 1; older < smoothing; older++)
            {
                pulls[age] += pulls[age + older];
            }
        }

        Symmetric metric = weight.Inverse(1e-3f * weight.Trace);
        int end = Furthest(pulls[..Window], pulls[0], metric, out _);
        Furthest(pulls[..Window], pulls[end], metric, out float extent);
        return (MathF.Sqrt(extent / weight.Trace) / smoothing, NoiseSwing / MathF.Sqrt(weight.Trace * smoothing));
    }
}
