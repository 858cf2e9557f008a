namespace EdgeVitals.Core.Beds;

/// <summary>What lies behind a bed's latest reading, for someone who is aiming or checking the sensor.</summary>
public sealed record BedView
{
    public required string Bed { get; init; }

    /// <summary>The patient's face, if one is tracked.</summary>
    public Zone? Face { get; init; }

    /// <summary>The patch that breathing is read from, if there is one.</summary>
    public Zone? Chest { get; init; }

    public double FaceWidthPixels { get; init; }

    /// <summary>The mean level of the measured skin, or of the zone without any, from 0 to 255.</summary>
    public double Brightness { get; init; }

    /// <summary>
    /// The amplitude of the strongest rhythm in the background's light within the pulse band, as a share of that light;
    /// 0 if there is none.
    /// </summary>
    public double Flicker { get; init; }

    public double FlickerBpm { get; init; }

    /// <summary>The pulse signal of the last seconds, oldest first, scaled to about -1 to 1.</summary>
    public IReadOnlyList<float> Waveform { get; init; } = [];

    public double WaveformHz { get; init; }

    /// <summary>
    /// The times of the beats, from the waveform's first sample; empty unless the method finds beats.
    /// </summary>
    public IReadOnlyList<double> BeatSeconds { get; init; } = [];

    /// <summary>
    /// The signal's power at each whole rate from <see cref="SpectrumStartBpm"/> up, scaled so that the largest is 1.
    /// </summary>
    public IReadOnlyList<float> Spectrum { get; init; } = [];

    public double SpectrumStartBpm { get; init; }

    /// <summary><see cref="Face"/> in pixels, with its angle.</summary>
    internal Tracking.Face? TrackedFace { get; init; }
}
