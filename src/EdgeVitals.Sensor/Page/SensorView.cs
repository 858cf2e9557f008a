using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Doctor;

namespace EdgeVitals.Sensor.Page;

/// <summary>What the sensor's page is told each second. Assets/sensor-types.js mirrors it.</summary>
/// <param name="Beds">Null if no reading came in time.</param>
/// <param name="HeldMs">
/// How long the request waited, so that the page can tell a slow network from a quiet sensor.
/// </param>
internal sealed record SensorView(
    string Version,
    bool Preview,
    bool Simulated,
    IReadOnlyList<ZoneView> Zones,
    IReadOnlyList<BedSnapshotView>? Beds,
    HealthPayload Health,
    long AgeMs,
    long HeldMs
)
{
    public static SensorView Of(Settings settings, WardSnapshot? snapshot, HealthPayload health, long heldMs) =>
        new(
            InfoPayload.ProgramVersion,
            settings.Web.Preview,
            settings.Camera.IsSimulated,
            settings.Beds.Auto ? [] : [.. settings.Beds.Items.Select(ZoneView.Of)],
            snapshot
                ?.Beds.Select(seen =>
                    BedSnapshotView.Of(seen, settings.Beds.Items.First(bed => bed.Id == seen.Bed.Id).Site)
                )
                .ToList(),
            health,
            (long)(snapshot?.Age.TotalMilliseconds ?? 0),
            heldMs
        );
}

/// <param name="Yaml">
/// The bed's other settings, a line each, so that pasting new zones over the old loses no alarm limit.
/// </param>
internal sealed record ZoneView(string Id, Zone Zone, IReadOnlyList<string> Yaml)
{
    public static ZoneView Of(BedSettings bed)
    {
        LimitsSettings own = bed.Limits;
        string?[] limits =
        [
            Line("pulse_low", own.PulseLow),
            Line("pulse_high", own.PulseHigh),
            Line("breathing_low", own.BreathingLow),
            Line("breathing_high", own.BreathingHigh),
        ];
        string?[] lines =
        [
            bed.Site == Site.Face ? null : $"site: {Json.Name(bed.Site)}",
            bed.Profile == Profile.Adult ? null : $"profile: {Json.Name(bed.Profile)}",
            bed.NoBreathingSeconds is { } seconds ? $"no_breathing_seconds: {seconds}" : null,
            bed.AwayMinutes == AlarmDelays.DefaultAwayMinutes ? null : $"away_minutes: {bed.AwayMinutes}",
            bed.BedExit == BedExit.Off ? null : $"bed_exit: \"{bed.BedExit.Text}\"",
            bed.Outline is { } outline
                ? $"outline: [{string.Join(", ", outline.Select(corner => $"[{corner.X}, {corner.Y}]"))}]"
                : null,
            limits.Any(line => line is not null) ? "limits:" : null,
            .. limits,
        ];
        return new ZoneView(bed.Id, bed.Zone, [.. lines.OfType<string>()]);
    }

    private static string? Line(string alarm, LimitSettings limit)
    {
        static string? Pair(string priority, RateOrOff? rate) =>
            rate is null ? null
            : rate.Bpm is null ? $"{priority}: off"
            : $"{priority}: {rate.Bpm}";
        string pairs = string.Join(
            ", ",
            new[] { Pair("medium", limit.Medium), Pair("high", limit.High) }.OfType<string>()
        );
        return pairs.Length == 0 ? null : $"  {alarm}: {{ {pairs} }}";
    }
}

/// <param name="Advice">What is wrong and what to do about it, in the words of <c>edgevitals doctor</c>.</param>
internal sealed record BedSnapshotView(
    ReadingPayload Reading,
    IReadOnlyList<string> Advice,
    IReadOnlyList<EventPayload> Alarms,
    AgreementPayload? Agreement,
    Zone? Face,
    Zone? Chest,
    double FaceWidthPixels,
    double Brightness,
    double[] Waveform,
    double WaveformHz,
    double[] Spectrum,
    double SpectrumStartBpm
)
{
    public static BedSnapshotView Of(BedSnapshot seen, Site site)
    {
        BedView view = seen.View;
        return new BedSnapshotView(
            seen.Reading,
            [.. AdviceFor(seen, site)],
            seen.Bed.Alarms.Standing,
            seen.Bed.Oximeter?.Agreement,
            view.Face,
            view.Chest,
            Math.Round(view.FaceWidthPixels),
            Math.Round(view.Brightness),
            WaveformPayload.Rounded(view.Waveform),
            view.WaveformHz,
            WaveformPayload.Rounded(view.Spectrum),
            view.SpectrumStartBpm
        );
    }

    private static IEnumerable<string> AdviceFor(BedSnapshot seen, Site site)
    {
        VitalStatus status = seen.Reading.Pulse.Status;
        if (
            status is VitalStatus.NoCamera or VitalStatus.Paused
            || (status == VitalStatus.Acquiring && site == Site.Face && seen.View.Face is null)
        )
        {
            return [];
        }

        // With several faces none is tracked, and "no face found" would mislead.
        return from finding in BedChecks.Of(
                status == VitalStatus.Ambiguous ? Site.Skin : site,
                seen.Measured,
                seen.View
            )
            where finding.Outcome == Outcome.Failed
            select $"{char.ToUpperInvariant(finding.Check[0])}{finding.Check[1..]}{finding.Text[seen.Bed.Id.Length..]}";
    }
}
