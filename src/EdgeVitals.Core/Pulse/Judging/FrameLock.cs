using System.Numerics;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// How well a line keeps step with the frame count. A codec's rhythm repeats after a whole number of frames, and holds
/// its phase against them for ever. A heart, even a paced one, seldom sits on such a rate, and soon slips off it.
/// </summary>
internal sealed class FrameLock
{
    private const int AveragedWindows = 24;

    /// <summary>A rhythm further from a rate than this is not what is seen there.</summary>
    private const double ReachBpm = 4;

    private readonly Phasor[] _once = new Phasor[RateGrid.Count],
        _twice = new Phasor[RateGrid.Count];

    /// <param name="phase">From <see cref="PhaseMemory"/>.</param>
    /// <param name="windows">How many there have been, with this one.</param>
    /// <returns>
    /// For the nearest rhythm of one cycle in a whole number of frames, and of two in an odd number: above 0 if it is
    /// in step.
    /// </returns>
    public (Vector4 Once, Vector4 Twice) Add(int rate, Phasor phase, double framesPerSecond, int windows)
    {
        double bpm = RateGrid.Bpm(rate),
            framesPerMinute = 60 * framesPerSecond,
            frames = framesPerMinute / bpm;
        double onceBpm = framesPerMinute / Math.Max(1, Math.Round(frames));
        double twiceBpm = framesPerMinute / (Math.Floor(frames) + 0.5);
        windows = Math.Min(windows, AveragedWindows);
        return (
            Follow(ref _once[rate], phase, onceBpm - bpm, windows),
            Follow(ref _twice[rate], phase, twiceBpm - bpm, windows)
        );
    }

    private static Vector4 Follow(ref Phasor mean, Phasor phase, double offsetBpm, int windows)
    {
        if (Math.Abs(offsetBpm) > ReachBpm)
        {
            mean = default;
            return default;
        }

        // The first windows overlap so much that anything is in step, so they count for less.
        mean = mean.Against(Phasor.Turned(-offsetBpm / 60)).Towards(phase, 1f / windows);
        return ((mean.Size * mean.Size) - new Vector4(0.15f)) * (3 * MathF.Sqrt((float)windows / AveragedWindows));
    }
}
