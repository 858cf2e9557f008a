using MathNet.Numerics.Statistics;

namespace EdgeVitals.Core.Agreement;

/// <summary>
/// Finds the beats in a whole, evenly sampled contact recording of either polarity. It shares nothing with the camera's
/// method, so that a fault of that method cannot hide in its reference. Times are seconds from the first sample.
/// </summary>
public static class BeatFinder
{
    /// <summary>Every block of this length holds a beat, down to 30 bpm.</summary>
    private const double BlockSeconds = 2;

    /// <summary>
    /// The R peaks: slope, squared and averaged over a QRS complex (after Pan and Tompkins 1985), then the extreme
    /// beside each.
    /// </summary>
    public static double[] InEcg(double[] ecg, double sampleHz)
    {
        double[] smooth = Average(ecg, 0.02 * sampleHz);
        double[] wave = [.. smooth.Zip(Average(smooth, 0.2 * sampleHz), (a, b) => a - b)];
        double[] energy = Average([.. Slope(smooth).Select(slope => slope * slope)], 0.1 * sampleHz);
        List<int> complexes = Peaks(energy, sampleHz, share: 0.25, apartSeconds: 0.2);

        int reach = (int)(0.08 * sampleHz);
        IEnumerable<int> Around(int i) =>
            Enumerable.Range(i - reach, (2 * reach) + 1).Where(k => k >= 0 && k < wave.Length);
        int sign = complexes.Sum(i => Around(i).Max(k => wave[k]) + Around(i).Min(k => wave[k])) < 0 ? -1 : 1;
        return [.. complexes.Select(i => Vertex(wave, Around(i).MaxBy(k => sign * wave[k])) / sampleHz)];
    }

    /// <summary>
    /// The steepest point of each upstroke. Blood arrives faster than it leaves, which tells the polarity.
    /// </summary>
    public static double[] InPpg(double[] ppg, double sampleHz)
    {
        double[] slope = Slope(Average(Average(ppg, 0.08 * sampleHz), 0.05 * sampleHz));
        slope = [.. slope.Zip(Average(slope, 1.5 * sampleHz), (a, b) => a - b)];
        int sign =
            slope.Chunk(Math.Max(1, (int)(BlockSeconds * sampleHz))).Sum(block => Math.Sign(block.Max() + block.Min()))
            < 0
                ? -1
                : 1;
        slope = [.. slope.Select(value => sign * value)];
        return [.. Peaks(slope, sampleHz, share: 0.5, apartSeconds: 0.22).Select(i => Vertex(slope, i) / sampleHz)];
    }

    /// <summary>
    /// Maxima above a share of what the blocks around them usually reach; of two that are too close, the higher.
    /// </summary>
    private static List<int> Peaks(double[] values, double sampleHz, double share, double apartSeconds)
    {
        int block = Math.Max(1, (int)(BlockSeconds * sampleHz));
        double[] tops = [.. values.Chunk(block).Select(chunk => chunk.Max())];
        // Where the lead has come off, what is left is far smaller than any beat.
        double floor = 0.02 * tops.Quantile(0.75);
        double[] usual = [.. tops.Select((_, i) => tops[Math.Max(0, i - 2)..Math.Min(tops.Length, i + 3)].Median())];
        var peaks = new List<int>();
        for (int i = 1; i < values.Length - 1; i++)
        {
            if (
                values[i] <= values[i - 1]
                || values[i] < values[i + 1]
                || values[i] <= Math.Max(floor, share * usual[i / block])
            )
            {
                continue;
            }

            if (peaks.Count == 0 || i - peaks[^1] >= apartSeconds * sampleHz)
            {
                peaks.Add(i);
            }
            else if (values[i] > values[peaks[^1]])
            {
                peaks[^1] = i;
            }
        }

        return peaks;
    }

    private static double Vertex(double[] values, int i)
    {
        double curve = i > 0 && i < values.Length - 1 ? values[i - 1] - (2 * values[i]) + values[i + 1] : 0;
        return curve == 0 ? i : i + Math.Clamp(0.5 * (values[i - 1] - values[i + 1]) / curve, -0.5, 0.5);
    }

    private static double[] Slope(double[] values) =>
        [.. values.Select((_, i) => values[Math.Min(i + 1, values.Length - 1)] - values[Math.Max(i - 1, 0)])];

    /// <summary>
    /// A centred mean, which delays nothing. It is taken about the first value, so that a flat line stays exactly flat.
    /// </summary>
    private static double[] Average(double[] values, double samples)
    {
        int half = (int)Math.Min(samples / 2, values.Length);
        double[] sums = new double[values.Length + 1],
            means = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            sums[i + 1] = sums[i] + (values[i] - values[0]);
        }

        for (int i = 0; i < values.Length; i++)
        {
            int from = Math.Max(0, i - half),
                to = Math.Min(values.Length, i + half + 1);
            means[i] = values[0] + ((sums[to] - sums[from]) / (to - from));
        }

        return means;
    }
}
