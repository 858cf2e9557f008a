using EdgeVitals.Core.Agreement;
using EdgeVitals.Devices.Recordings.Tables;
using MathNet.Numerics.Statistics;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// Makes a reference of timed values. Their name says what they are; where it fits both a rate and a waveform, the
/// values do.
/// </summary>
internal static class SampledReferences
{
    /// <summary>Slower than this, a signal cannot show single breaths, let alone beats.</summary>
    private const double LongestWaveformStepSeconds = 0.25;

    /// <summary>
    /// A rate seldom moves this far within two seconds; a waveform that lies among the possible rates does with every
    /// beat.
    /// </summary>
    private const double WaveformSwing = 15;

    /// <summary>
    /// A column stands on few rows when this many of its values, and this share, have an empty cell below.
    /// </summary>
    private const int LeastUpdates = 4;
    private const double AloneShare = 0.8;

    public static Reference From(ReferenceSource source, Column column, IReadOnlyList<Sample> samples)
    {
        samples = StandsOnFewRows(samples) ? Updates(samples) : samples;
        return source.Request.Breathing ? OfBreathing(source, column, samples) : OfPulse(source, column, samples);
    }

    public static Reference FromRates(ReferenceSource source, IReadOnlyList<Sample> samples)
    {
        (double Time, double? Bpm)[] rates =
        [
            .. samples.Select(sample =>
                (sample.Time, sample.Value is { } bpm && source.Request.IsPossible(bpm) ? sample.Value : null)
            ),
        ];
        int dropOuts = rates.Count(row => row.Bpm is null);
        bool areIntervals =
            samples.Count > 2 && StepOf(samples) > LongestWaveformStepSeconds && LookLikeIntervals(samples);
        if (areIntervals && 2 * dropOuts > rates.Length)
        {
            throw source.Problem(
                source.Request.Breathing
                    ? "it holds R-R intervals, and no breathing"
                    : "its values look like R-R intervals, not rates per minute; if they are, call their column rr"
            );
        }

        if (dropOuts == rates.Length)
        {
            throw source.Problem(
                samples.All(sample => sample.Value is null or <= 0 or 255 or 511)
                    ? "it has only drop-outs, and no rate"
                    : "none of its values is a possible rate per minute; "
                        + $"if they are a waveform, call their column {WaveformNames(source)}"
            );
        }

        // Spot checks a quarter of an hour apart look the same as a row a second timed in milliseconds, and neither can
        // be used.
        var series = new RateSeries(rates);
        return series.StepSeconds > ReferenceSource.LongestStepSeconds
            ? throw source.Problem($"its rows are {series.StepSeconds:0.#} s apart; {TimeScale.Advice}")
            : new Reference(ReferenceKind.Rates, series.At) { DropOuts = dropOuts };
    }

    private static Reference OfPulse(ReferenceSource source, Column column, IReadOnlyList<Sample> samples) =>
        column.Quantity switch
        {
            Quantity.Interval => BeatReferences.FromIntervals(source, samples, timed: true),
            Quantity.Ecg => BeatReferences.FromWaveform(source, samples, ReferenceKind.Ecg),
            Quantity.Pulse when Headings.Plain(column.Name) is "pulse" or "puls" && IsWaveform(source, samples) =>
                BeatReferences.FromWaveform(source, samples, ReferenceKind.Ppg),
            Quantity.Pulse => FromRates(source, samples),
            Quantity.Unknown when IsWaveform(source, samples) => throw source.Problem(
                $"{Cells.Quote(column.Name)} holds a waveform; say which kind by calling it {WaveformNames(source)}"
            ),
            Quantity.Unknown => LookLikeIntervals(samples)
                ? BeatReferences.FromIntervals(source, samples, timed: true)
                : FromRates(source, samples),
            Quantity.Breathing or Quantity.Respiration => throw source.Problem(
                $"{Cells.Quote(column.Name)} holds breathing; score that with --vital breathing"
            ),
            _ => BeatReferences.FromWaveform(source, samples, ReferenceKind.Ppg),
        };

    private static Reference OfBreathing(ReferenceSource source, Column column, IReadOnlyList<Sample> samples)
    {
        if (column.Quantity is Quantity.Ecg or Quantity.Ppg or Quantity.Infrared)
        {
            throw source.Problem($"{Cells.Quote(column.Name)} holds heartbeats, and no breathing");
        }

        bool isWaveform =
            column.Quantity == Quantity.Respiration ? ChangesSmoothly(samples) : IsWaveform(source, samples);
        return isWaveform ? BreathReferences.FromWaveform(source, samples) : FromRates(source, samples);
    }

    /// <summary>
    /// Beside a fast signal, a slow one has a value only where it was updated. Its empty cells are then no drop-outs,
    /// which come in runs between runs of values.
    /// </summary>
    private static bool StandsOnFewRows(IReadOnlyList<Sample> samples)
    {
        int filled = samples.Count(sample => sample.Value is not null);
        int alone = samples.Zip(samples.Skip(1)).Count(pair => pair is { First.Value: not null, Second.Value: null });
        return alone >= LeastUpdates && alone >= AloneShare * filled;
    }

    /// <summary>The rows with a value. The last one holds to the table's end, unless another was due by then.</summary>
    private static List<Sample> Updates(IReadOnlyList<Sample> samples)
    {
        List<Sample> updates = [.. samples.Where(sample => sample.Value is not null)];
        double rest = samples[^1].Time - updates[^1].Time;
        if (rest > LongestWaveformStepSeconds && rest < 1.5 * StepOf(updates) && !LookLikeIntervals(updates))
        {
            updates.Add(updates[^1] with { Time = samples[^1].Time });
        }

        return updates;
    }

    private static bool IsWaveform(ReferenceSource source, IReadOnlyList<Sample> samples)
    {
        if (!ChangesSmoothly(samples))
        {
            return false;
        }

        double[] values = [.. samples.Select(sample => sample.Value).OfType<double>()];
        int block = (int)Math.Min(2 / StepOf(samples), ReferenceSource.MaxValues);
        return 2 * values.Count(source.Request.IsPossible) < values.Length
            || values.Chunk(block).Select(chunk => chunk.Max() - chunk.Min()).Median() > WaveformSwing;
    }

    /// <summary>
    /// A rate that is sampled fast repeats itself until the device's next update; a waveform does not.
    /// </summary>
    private static bool ChangesSmoothly(IReadOnlyList<Sample> samples)
    {
        double step = StepOf(samples);
        if (step is <= 0 or > LongestWaveformStepSeconds)
        {
            return false;
        }

        int lag = (int)Math.Min(Math.Ceiling(0.2 / step), samples.Count);
        int changes = Enumerable.Range(0, samples.Count - lag).Count(i => samples[i].Value != samples[i + lag].Value);
        return changes > 0.4 * samples.Count;
    }

    private static double StepOf(IReadOnlyList<Sample> samples) =>
        RateSeries.UsualStep([.. samples.Take(1000).Select(sample => sample.Time).Order()]);

    private static bool LookLikeIntervals(IReadOnlyList<Sample> samples) =>
        BeatReferences.LookLikeIntervals(samples.Select(sample => sample.Value));

    private static string WaveformNames(ReferenceSource source) => source.Request.Breathing ? "resp" : "ppg or ecg";
}
