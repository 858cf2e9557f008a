namespace EdgeVitals.Core.Breathing;

/// <summary>The noise behind a waveform, as standard deviations in pixels.</summary>
/// <param name="White">The sensor's, which smoothing lessens.</param>
/// <param name="Slow">A codec's, which changes from key frame to key frame and so lies among the breaths.</param>
internal readonly record struct WaveformNoise(float White, float Slow)
{
    public float After(int smoothing) => MathF.Sqrt((White * White / (smoothing + 2)) + (Slow * Slow));

    /// <summary>The swing that it makes about once in an hour. The slow part is bounded, and has fewer tries.</summary>
    public float Swing(int smoothing) => float.Hypot(7 * White / MathF.Sqrt(smoothing + 2), 4 * Slow);
}

/// <summary>A source's place in pixels, oldest first, sampled and filtered as in <see cref="MotionHistory"/>.</summary>
internal readonly ref struct Waveform(ReadOnlySpan<float> places, ReadOnlySpan<bool> isSpoilt, WaveformNoise noise)
{
    public ReadOnlySpan<float> Places { get; } = places;

    /// <summary>For each sample, whether a movement or a gap hid what the chest did.</summary>
    public ReadOnlySpan<bool> IsSpoilt { get; } = isSpoilt;

    public WaveformNoise Noise { get; } = noise;

    public double Seconds => Places.Length / MotionHistory.SampleHz;
}
