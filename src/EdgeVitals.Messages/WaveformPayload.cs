using EdgeVitals.Core.Beds;

namespace EdgeVitals.Messages;

/// <summary>The pulse signal behind one reading, as the <c>waveform</c> topic carries it.</summary>
/// <param name="Samples">
/// Oldest first, from -1 to 1. Empty unless the pulse has a number, since noise can look like beats.
/// </param>
public sealed record WaveformPayload(
    int Schema,
    string Sensor,
    string Bed,
    long Seq,
    DateTimeOffset? Time,
    VitalStatus Status,
    double Hz,
    IReadOnlyList<double> Samples
)
{
    [OmitWhenDefault]
    public bool Simulated { get; init; }

    public static WaveformPayload From(ReadingPayload reading, BedView view) =>
        new(
            1,
            reading.Sensor,
            reading.Bed,
            reading.Seq,
            reading.Time,
            reading.Pulse.Status,
            view.WaveformHz,
            reading.Pulse.Bpm is null ? [] : Rounded(view.Waveform)
        )
        {
            Simulated = reading.Simulated,
        };

    /// <summary>JSON has no NaN.</summary>
    public static double[] Rounded(IEnumerable<float> values) =>
        [.. values.Select(value => float.IsFinite(value) ? Math.Round(value, 3) : 0)];
}
