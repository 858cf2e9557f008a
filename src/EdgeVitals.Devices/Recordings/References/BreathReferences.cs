using MathNet.Numerics.Statistics;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// Counts the breaths in the waveform of a belt, an airflow sensor or a monitor's impedance lead. It shares nothing
/// with the camera's method, so that a fault of that method cannot hide in its reference.
/// </summary>
internal static class BreathReferences
{
    /// <summary>The rate at a time is the mean over this window around it, which is as long as the camera's.</summary>
    private const double WindowSeconds = 24;

    /// <summary>Means over these lengths take out the ripple of heartbeats, and the drift of the baseline.</summary>
    private const double RippleSeconds = 0.4,
        BaselineSeconds = 10;

    /// <summary>
    /// A breath swings past this share of the local RMS on both sides. In a pause, what is left stays under the floor.
    /// </summary>
    private const double SwingShare = 0.4,
        FloorShare = 0.15;

    /// <summary>Smoothing keeps most of the power of breaths, and little of that of noise.</summary>
    private const double LeastKeptPower = 0.4;

    private const double ShortestSeconds = 0.4,
        LongestSeconds = 20;

    public static Reference FromWaveform(ReferenceSource source, IReadOnlyList<Sample> rows)
    {
        var wave = EvenWaveform.Of(source, rows, leastHz: 4);
        double[] breaths =
        [
            .. TrueEvents.InBreathing(wave, [.. Find(wave)]).Select(breath => wave.StartSeconds + breath),
        ];
        return breaths.Any(breath => RateAt(breaths, breath) is not null)
            ? new Reference(ReferenceKind.Breaths, time => RateAt(breaths, time)) { DropOuts = wave.DropOuts }
            : throw source.Problem("no breaths were found in its waveform: it is flat, or only hum or noise");
    }

    /// <summary>
    /// The moments at which the waveform rises through its baseline, on the way from a full swing down to a full swing
    /// up.
    /// </summary>
    private static List<double> Find(EvenWaveform belt)
    {
        (double[] values, double sampleHz) = (belt.Values, belt.SampleHz);
        double[] baseline = EvenWaveform.Mean(values, BaselineSeconds * sampleHz);
        double[] raw = [.. values.Select((value, i) => value - baseline[i])],
            wave = EvenWaveform.Mean(raw, RippleSeconds * sampleHz);
        double[] power = EvenWaveform.Mean([.. wave.Select(value => value * value)], WindowSeconds * sampleHz);
        double[] rawPower = EvenWaveform.Mean([.. raw.Select(value => value * value)], WindowSeconds * sampleHz);
        double floor = FloorShare * Math.Sqrt(Math.Max(0, power.Quantile(0.75)));

        List<double> breaths = [];
        double crossing = 0;
        bool wasLow = false;
        for (int i = 1; i < wave.Length; i++)
        {
            double swing = Math.Max(floor, SwingShare * Math.Sqrt(Math.Max(0, power[i])));
            crossing =
                wave[i - 1] <= 0 && wave[i] > 0 ? (i - (wave[i] / (wave[i] - wave[i - 1]))) / sampleHz : crossing;
            if (wasLow && wave[i] > swing && power[i] >= LeastKeptPower * rawPower[i])
            {
                breaths.Add(crossing);
            }

            wasLow = wave[i] < -swing || (wasLow && wave[i] <= swing);
        }

        return breaths;
    }

    /// <summary>Null unless breaths of about one length fill half of the window.</summary>
    private static double? RateAt(double[] breaths, double timeSeconds)
    {
        int found = Array.BinarySearch(breaths, timeSeconds - (WindowSeconds / 2));
        List<double> lengths = [];
        double end = timeSeconds + (WindowSeconds / 2);
        for (int i = Math.Max(1, found < 0 ? ~found : found); i < breaths.Length && breaths[i - 1] < end; i++)
        {
            lengths.Add(breaths[i] - breaths[i - 1]);
        }

        double usual = lengths.Median();
        double[] real =
        [
            .. lengths.Where(length =>
                length is >= ShortestSeconds and <= LongestSeconds && length / usual is >= 0.55 and <= 1.7
            ),
        ];
        return real.Length >= Math.Max(2, 0.7 * lengths.Count) && real.Sum() >= WindowSeconds / 2
            ? 60 / real.Average()
            : null;
    }
}
