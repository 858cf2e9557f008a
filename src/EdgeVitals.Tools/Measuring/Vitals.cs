using EdgeVitals.Core.Beds;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>One of the three rates in a reading.</summary>
internal enum VitalName
{
    Pulse,
    Breathing,
    Oximeter,
}

internal static class Vitals
{
    /// <summary>As the readings from an oximeter log are.</summary>
    public static bool IsOximeterOnly(this ReadingPayload reading) =>
        reading is { Oximeter: not null, Pulse.Status: VitalStatus.NoCamera, Time: null };

    /// <summary>The clip has no confidence.</summary>
    public static (double? Bpm, double? Confidence) Rate(this ReadingPayload reading, VitalName vital) =>
        vital switch
        {
            VitalName.Pulse => (reading.Pulse.Bpm, reading.Pulse.Confidence),
            VitalName.Breathing => (reading.Breathing.Bpm, reading.Breathing.Confidence),
            _ => (reading.Oximeter?.Bpm, null),
        };
}
