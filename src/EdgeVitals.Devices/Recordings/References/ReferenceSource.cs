using EdgeVitals.Core;
using EdgeVitals.Core.Agreement;
using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>One value of a reference; null is a drop-out.</summary>
internal readonly record struct Sample(double Time, double? Value);

/// <summary>A reference file while it is read: what is asked of it, and what its reader notes on the way.</summary>
internal sealed class ReferenceSource(string name, ReferenceRequest request)
{
    /// <summary>Over five hours of an ECG at 250 Hz.</summary>
    public const int MaxValues = 5_000_000;

    /// <summary>Spot checks that lie further apart say nothing of the seconds between them.</summary>
    public const double LongestStepSeconds = 120;

    private AssumedSeconds? _assumed;
    private bool _countsFrames;

    public string Name => name;

    public ReferenceRequest Request => request;

    public string? Warning { get; set; }

    public InputException Problem(string cause) => new($"{name}: {cause}");

    public void CheckCount(long values)
    {
        if (values > MaxValues)
        {
            throw Problem($"it is over the limit of {MaxValues} values");
        }
    }

    /// <summary>For a format that holds nothing but a pulse.</summary>
    public void RefuseBreathing(string whatItHolds)
    {
        if (request.Breathing)
        {
            throw Problem($"it holds {whatItHolds}, and no breathing");
        }
    }

    /// <summary>The moment of the file's clock at which the recording began, given the file's earliest time.</summary>
    public double Origin(double first, bool isAbsolute)
    {
        double start = request.RecordingStartSeconds;
        bool sharesClock = Math.Abs(first - start) < Math.Min(Math.Abs(first), TimeScale.Day);
        return sharesClock ? start
            : isAbsolute ? first
            : 0;
    }

    /// <summary>When a table began, whose first rows may have a value and no time that can be read.</summary>
    public static double FirstTime(IEnumerable<Sample> samples, int lostAtStart)
    {
        double[] times = [.. samples.Select(sample => sample.Time).Order()];
        return times[0] - (lostAtStart == 0 ? 0 : lostAtStart * RateSeries.UsualStep(times));
    }

    /// <summary>Puts samples that tell the time of day on the recording's clock.</summary>
    public Sample[] FromClock(IReadOnlyList<Sample> samples) =>
        Shift(samples, Origin(samples.Min(sample => sample.Time), isAbsolute: true));

    public static Sample[] Shift(IEnumerable<Sample> samples, double origin) =>
        [.. samples.Select(sample => sample with { Time = Math.Round(sample.Time - origin, 6) })];

    /// <summary>Notes how plain numbers became these times, which only the recording's length can confirm.</summary>
    public void NoteScale(TimeScale scale, IReadOnlyList<Sample> samples)
    {
        _countsFrames = scale.Unit == TimeUnit.Frames;
        const double year2001 = 1e9;
        if (scale.Unit is null && samples[0].Time < year2001)
        {
            double[] times = [.. samples.Select(sample => sample.Time).Order()];
            _assumed = new AssumedSeconds(
                name,
                times[^1] - times[0],
                RateSeries.UsualStep(times),
                times.All(double.IsInteger)
            );
        }
    }

    public ReferenceFile Finish(IReadOnlyList<Reference> references) =>
        new(references, Warning) { Assumed = _assumed, CountsFrames = _countsFrames };
}
