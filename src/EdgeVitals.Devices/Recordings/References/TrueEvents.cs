using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// Tells the beats or breaths of a waveform from the peaks that any hum or noise also has. Each is judged together with
/// its neighbours, so an odd beat stays, and a stretch without a heart goes. An uneven rhythm is no fault.
/// </summary>
internal static class TrueEvents
{
    /// <summary>How many events to either side an event is judged with.</summary>
    private const int Neighbours = 6;

    /// <summary>
    /// A QRS complex has at least this many times the energy of the quiet part of its beat. Noise has 3 to 5.
    /// </summary>
    private const double LeastContrast = 9;

    /// <summary>Beats of a PPG correlate with their neighbours by over this. Peaks of noise do by less.</summary>
    private const double LeastBeatLikeness = 0.8;

    /// <summary>Breaths differ more from each other, and so do the beats of an ECG with muscle noise.</summary>
    private const double LeastLooseLikeness = 0.7;

    /// <summary>Smoothing over a tenth of a second keeps this much of a pulse's swing, and less of hum.</summary>
    private const double LeastKeptSwing = 0.3;

    /// <summary>Noise can look right by chance, but not for this many events in a row.</summary>
    private const int LeastRun = 16;

    /// <summary>A beat's shape is compared at this many points.</summary>
    private const int ShapePoints = 33;

    /// <param name="beats">In seconds from the first sample, as the result is.</param>
    public static double[] InEcg(EvenWaveform ecg, double[] beats)
    {
        double[] smooth = ecg.Smoothed(0.02);
        double[] slopes = [.. smooth.Select((value, i) => Math.Pow(value - smooth[Math.Max(0, i - 2)], 2))];
        double[] energy = (ecg with { Values = slopes }).Smoothed(0.08);
        double[] sharp = Keep(beats, LeastContrast, beat =>
        {
            double[] around = Shape(ecg, energy, beats[beat], UsualLength(beats, beat));
            return around.Max() / Math.Max(around.Quantile(0.25), double.Epsilon);
        });
        return [.. sharp.Intersect(Alike(ecg with { Values = ecg.Smoothed(0.05) }, beats, LeastLooseLikeness))];
    }

    /// <summary>After Orphanidou et al. 2015, who match each beat with the mean of those around it.</summary>
    public static double[] InPpg(EvenWaveform ppg, double[] beats)
    {
        double[] smooth = ppg.Smoothed(0.1);
        double[] slow = Keep(beats, LeastKeptSwing, beat =>
        {
            double length = UsualLength(beats, beat);
            double swing = Shape(ppg, ppg.Values, beats[beat], length).StandardDeviation();
            return Shape(ppg, smooth, beats[beat], length).StandardDeviation() / Math.Max(swing, double.Epsilon);
        });
        return [.. slow.Intersect(Alike(ppg, beats, LeastBeatLikeness))];
    }

    public static double[] InBreathing(EvenWaveform belt, double[] breaths) => Alike(belt, breaths, LeastLooseLikeness);

    private static double[] Alike(EvenWaveform wave, double[] events, double leastLikeness) =>
        Keep(events, leastLikeness, index =>
        {
            double length = UsualLength(events, index);
            double[] others = new double[ShapePoints];
            foreach (int other in Around(index, events.Length).Where(other => other != index))
            {
                TensorPrimitives.Add(others, Levelled(Shape(wave, wave.Values, events[other], length)), others);
            }

            double likeness = TensorPrimitives.CosineSimilarity<double>(
                Levelled(Shape(wave, wave.Values, events[index], length)),
                others
            );
            return double.IsFinite(likeness) ? likeness : 0;
        });

    private static double[] Keep(double[] events, double least, Func<int, double> quality)
    {
        double[] qualities = events.Length < 2 ? [] : [.. events.Select((_, index) => quality(index))];
        List<double> kept = [];
        int runStart = 0;
        for (int index = 0; index <= qualities.Length; index++)
        {
            if (
                index < qualities.Length
                && Around(index, events.Length).Select(other => qualities[other]).Median() >= least
            )
            {
                continue;
            }

            // A short recording cannot have a long run.
            kept.AddRange(index - runStart >= Math.Min(LeastRun, 0.8 * events.Length) ? events[runStart..index] : []);
            runStart = index + 1;
        }

        return [.. kept];
    }

    private static IEnumerable<int> Around(int index, int count) =>
        Enumerable.Range(index - Neighbours, (2 * Neighbours) + 1).Where(other => other >= 0 && other < count);

    private static double UsualLength(double[] events, int index) =>
        Around(index, events.Length)
            .Where(other => other > 0)
            .Select(other => events[other] - events[other - 1])
            .Median();

    /// <summary>One usual length of a waveform, with an event in its middle.</summary>
    private static double[] Shape(EvenWaveform wave, double[] values, double seconds, double length) =>
        [
            .. Enumerable
                .Range(0, ShapePoints)
                .Select(point => (seconds + (length * (((double)point / (ShapePoints - 1)) - 0.5))) * wave.SampleHz)
                .Select(place => values[(int)Math.Clamp(Math.Round(place), 0, values.Length - 1)]),
        ];

    /// <summary>Without its mean and its drift, and of one size.</summary>
    private static double[] Levelled(double[] shape)
    {
        double drift = (shape[^1] - shape[0]) / (ShapePoints - 1);
        double[] level = [.. shape.Select((value, point) => value - (drift * point))];
        TensorPrimitives.Subtract(level, level.Mean(), level);
        TensorPrimitives.Divide(level, Math.Max(TensorPrimitives.Norm<double>(level), double.Epsilon), level);
        return level;
    }
}
