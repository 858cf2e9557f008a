using EdgeVitals.Core.Agreement;
using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>A waveform at even steps, with straight lines across its gaps.</summary>
internal sealed record EvenWaveform(double StartSeconds, double SampleHz, double[] Values, int DropOuts)
{
    public static EvenWaveform Of(ReferenceSource source, IReadOnlyList<Sample> rows, double leastHz)
    {
        (double Time, double Value)[] samples =
        [
            .. rows.Where(row => row.Value is > -1e12 and < 1e12)
                .Select(row => (row.Time, row.Value!.Value))
                .OrderBy(row => row.Time),
        ];
        double step = RateSeries.UsualStep([.. samples.Select(sample => sample.Time)]);
        if (step == 0 || step > 1.001 / leastHz)
        {
            throw source.Problem(
                $"a waveform of this kind needs {leastHz} samples a second, "
                    + $"and these are {step:0.###} s apart; {TimeScale.Advice}"
            );
        }

        step = Math.Max(step, 1e-4);
        double start = samples[0].Time,
            span = samples[^1].Time - start;
        if (span / step > Math.Min(ReferenceSource.MaxValues, 10.0 * samples.Length))
        {
            throw source.Problem(
                $"its {samples.Length} samples are spread over {span:0} s; "
                    + "cut out the long gaps or mend the wrong times"
            );
        }

        double[] even = new double[(int)(span / step) + 1];
        for (int i = 0, next = 1; i < even.Length; i++)
        {
            double time = start + (i * step);
            while (next < samples.Length - 1 && samples[next].Time <= time)
            {
                next++;
            }

            (double before, double from) = samples[next - 1];
            (double after, double to) = samples[next];
            even[i] = after > before ? from + ((to - from) * (time - before) / (after - before)) : to;
        }

        return new EvenWaveform(start, 1 / step, even, rows.Count - samples.Length);
    }

    public double[] Smoothed(double seconds) => Mean(Values, seconds * SampleHz);

    /// <summary>
    /// A centred mean, from a running sum about the first value, so that a flat line stays exactly flat.
    /// </summary>
    public static double[] Mean(double[] values, double samples)
    {
        int reach = (int)Math.Min(samples / 2, values.Length),
            from = 0,
            to = 0;
        double[] means = new double[values.Length];
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            for (; to <= i + reach && to < values.Length; to++)
            {
                sum += values[to] - values[0];
            }

            sum -= from < i - reach ? values[from++] - values[0] : 0;
            means[i] = values[0] + (sum / (to - from));
        }

        return means;
    }
}
