namespace EdgeVitals.Training.Generating;

/// <summary>A heart, frame by frame.</summary>
/// <param name="Beats">How many beats there have been, with the fraction of the present one.</param>
/// <param name="Wave">The volume of blood in the skin, with an amplitude of about 1; 0 while there is no pulse.</param>
/// <param name="LeapFrame">The frame at which the rate leaps to another, or 0.</param>
internal sealed record Heartbeat(float[] Beats, float[] Wave, int LeapFrame)
{
    /// <summary>A pulse that has stopped for this long is gone, and one that has begun is there.</summary>
    private const double PresenceLagSeconds = 3;

    /// <summary>A leap counts from when it is in the middle of the window.</summary>
    private const double LeapLagSeconds = 4;

    public static Heartbeat None(int frames) => new(new float[frames], new float[frames], 0);

    /// <summary>Whether the rate leaps, or the pulse stops or begins.</summary>
    public bool HasEvent => LeapFrame > 0 || Wave[0] == 0 || Wave[^1] == 0;

    /// <summary>The mean rate over a stretch before a time, on one side of any leap; 0 if there is no pulse.</summary>
    /// <param name="secondsAgo">Where the stretch begins and ends. It must span the middle of the window.</param>
    public double RateBpm(double[] times, double now, (double From, double To) secondsAgo)
    {
        if (Wave[FrameAt(times, now - PresenceLagSeconds)] == 0)
        {
            return 0;
        }

        int first = FrameAt(times, now - secondsAgo.From),
            last = FrameAt(times, now - secondsAgo.To);
        if (LeapFrame > first && LeapFrame < last)
        {
            bool isPast = times[LeapFrame] < now - LeapLagSeconds;
            first = isPast ? LeapFrame : first;
            last = isPast ? last : LeapFrame;
        }

        return 60 * (Beats[last] - Beats[first]) / (times[last] - times[first]);
    }

    private static int FrameAt(double[] times, double time)
    {
        int found = Array.BinarySearch(times, time);
        return Math.Min(found < 0 ? ~found : found, times.Length - 1);
    }
}
