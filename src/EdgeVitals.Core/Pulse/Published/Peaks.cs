namespace EdgeVitals.Core.Pulse.Published;

/// <summary>Peaks of a signal in time, and the rates that follow from them.</summary>
internal static class Peaks
{
    /// <summary>
    /// A lobe begins above this share of the signal's RMS and ends as far below zero, so that a dicrotic wave is no
    /// beat.
    /// </summary>
    private const float Hysteresis = 0.35f;

    /// <summary>How far the top of the parabola through three values lies from the middle one.</summary>
    public static double Vertex(double before, double top, double after) =>
        before - (2 * top) + after is not 0 and var curve ? Math.Clamp(0.5 * (before - after) / curve, -0.5, 0.5) : 0;

    public static double Place(ReadOnlySpan<float> signal, int i) =>
        i + Vertex(signal[i - 1], signal[i], signal[i + 1]);

    /// <summary>
    /// The rate of peaks that span these samples; NaN for fewer than three. Counting over the whole window would round
    /// it to 7.5 bpm.
    /// </summary>
    public static double Rate(int count, double first, double last) =>
        count < 3 ? double.NaN : 60 * Filters.SampleHz * (count - 1) / (last - first);

    /// <summary>
    /// Counts the beats of a signal without a trend. More blood means less light, so a beat is a dip.
    /// </summary>
    public static double CountRate(ReadOnlySpan<float> signal)
    {
        float threshold = Hysteresis * Filters.Rms(signal);
        int count = 0,
            lowest = -1;
        double first = 0,
            last = 0;
        bool armed = false;
        for (int i = 0; i < signal.Length; i++)
        {
            // A dip that is under way at the start may have had its lowest point already.
            armed |= signal[i] > 0;
            if (armed && signal[i] < -threshold && (lowest < 0 || signal[i] < signal[lowest]))
            {
                lowest = i;
            }
            else if (signal[i] > threshold && lowest >= 0)
            {
                last = Place(signal, lowest);
                lowest = -1;
                first = count++ == 0 ? last : first;
            }
        }

        return Rate(count, first, last);
    }

    /// <summary>
    /// Sorts the values, and averages those that are in neither the lowest nor the highest third; NaN if there are
    /// none.
    /// </summary>
    public static double MiddleThirdMean(Span<double> values)
    {
        values.Sort();
        Span<double> middle = values[(values.Length / 3)..^(values.Length / 3)];
        double sum = 0;
        foreach (double value in middle)
        {
            sum += value;
        }

        return sum / middle.Length;
    }
}
