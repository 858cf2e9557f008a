using EdgeVitals.Core.Agreement;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>References whose rates follow from single beats.</summary>
internal static class BeatReferences
{
    /// <summary>From 250 ms, since smaller numbers could as well be rates.</summary>
    public static bool LookLikeIntervals(IEnumerable<double?> values)
    {
        double[] seconds = [.. values.OfType<double>().Select(IntervalSeconds)];
        return seconds.Length > 2 && seconds.Count(length => length is >= 0.25 and <= 3) >= 0.8 * seconds.Length;
    }

    /// <summary>
    /// The unit in which times rise by the intervals beside them, or null if they do in none. Missed beats leave gaps.
    /// </summary>
    public static TimeUnit? UnitOfBeatTimes((double? Time, double? Interval)[] rows)
    {
        if (!LookLikeIntervals(rows.Select(row => row.Interval)))
        {
            return null;
        }

        // A row has the time of its interval's end, or of its start.
        bool Fits(double step, double? interval) =>
            interval is { } length && Math.Abs((step / IntervalSeconds(length)) - 1) < 0.03;
        bool RiseIn(double secondsPerUnit) =>
            2
                * rows.Zip(rows.Skip(1))
                    .Count(pair =>
                        (pair.Second.Time - pair.First.Time) * secondsPerUnit is { } step
                        && (Fits(step, pair.Second.Interval) || Fits(step, pair.First.Interval))
                    )
            >= rows.Length - 1;
        return RiseIn(1) ? TimeUnit.Seconds
            : RiseIn(1e-3) ? TimeUnit.Milliseconds
            : null;
    }

    /// <param name="timed">Whether each row has the time of its beat; if not, the first interval starts at 0.</param>
    public static Reference FromIntervals(ReferenceSource source, IReadOnlyList<Sample> rows, bool timed)
    {
        source.RefuseBreathing("R-R intervals");
        var intervals = new List<(double EndSeconds, double Seconds)>();
        double end = 0;
        foreach ((double time, double? value) in rows)
        {
            if (value is > 0 and < 1e7)
            {
                end = timed ? time : end + IntervalSeconds(value.Value);
                intervals.Add((end, IntervalSeconds(value.Value)));
            }
        }

        return From(source, ReferenceKind.Intervals, new BeatSeries(intervals)) with
        {
            DropOuts = rows.Count - intervals.Count,
        };
    }

    public static Reference FromBeatTimes(ReferenceSource source, IReadOnlyList<double> seconds)
    {
        source.RefuseBreathing("the times of heartbeats");
        return From(source, ReferenceKind.Intervals, BeatSeries.FromTimes(seconds));
    }

    public static Reference FromWaveform(ReferenceSource source, IReadOnlyList<Sample> rows, ReferenceKind kind)
    {
        var wave = EvenWaveform.Of(source, rows, leastHz: kind == ReferenceKind.Ecg ? 50 : 10);
        double[] beats =
            kind == ReferenceKind.Ecg
                ? TrueEvents.InEcg(wave, BeatFinder.InEcg(wave.Values, wave.SampleHz))
                : TrueEvents.InPpg(wave, BeatFinder.InPpg(wave.Values, wave.SampleHz));
        var series = BeatSeries.FromTimes([.. beats.Select(beat => wave.StartSeconds + beat)]);
        return From(source, kind, series) with { DropOuts = wave.DropOuts };
    }

    /// <summary>No interval is over 10 s or under 10 ms, so each value tells its own unit.</summary>
    private static double IntervalSeconds(double value) => value < 10 ? value : value / 1000;

    private static Reference From(ReferenceSource source, ReferenceKind kind, BeatSeries beats) =>
        beats.RealIntervals < 3
            ? throw source.Problem(
                kind == ReferenceKind.Intervals
                    ? "it has too few R-R intervals between 200 and 3000 ms"
                    : "no heartbeats were found in its waveform: it is flat, or only hum or noise"
            )
            : new Reference(kind, beats.RateAt) { Variability = beats.Variability() };
}
