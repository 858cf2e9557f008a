using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;

namespace EdgeVitals.Sensor.Beds;

/// <summary>
/// Keeps what an oximeter has taught one bed over restarts, also once the oximeter is gone. Analysis thread only.
/// </summary>
internal sealed class PulseProfileStore
{
    private const string Key = "learnt";

    private readonly Ward _ward;
    private readonly BedReporter _reporter;
    private PulseProfile? _stored;

    public PulseProfileStore(Ward ward, BedReporter reporter)
    {
        _ward = ward;
        _reporter = reporter;
        try
        {
            if (reporter.Load<StoredProfile>(Key) is { } learnt)
            {
                ward.Restore(
                    reporter.Bed,
                    _stored = new PulseProfile(new Rgb(learnt.Red, learnt.Green, learnt.Blue), learnt.CellGains)
                );
            }
        }
        catch (ArgumentException)
        {
            reporter.ReportUnreadable(Key);
        }
    }

    /// <summary>Writes only if a new profile was adopted, or the old one forgotten.</summary>
    public void Save()
    {
        PulseProfile? profile = _ward.Learnt(_reporter.Bed);
        if (profile != _stored)
        {
            _reporter.Save(
                Key,
                profile is { Signature: var colour }
                    ? new StoredProfile(colour.R, colour.G, colour.B, profile.CellGains)
                    : null
            );
            _stored = profile;
        }
    }

    private sealed record StoredProfile(float Red, float Green, float Blue, IReadOnlyList<float> CellGains)
        : StoredValue;
}
