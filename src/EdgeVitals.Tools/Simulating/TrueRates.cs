using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Tools.Simulating;

/// <summary>
/// A simulation's rates as a reference: a row per bed per second, empty where there is nothing to measure.
/// </summary>
internal static class TrueRates
{
    /// <summary>
    /// The simulator averages the 8 s of beats and the 24 s of breaths before a time; a reference gives the rate around
    /// it.
    /// </summary>
    private const double PulseAheadSeconds = 4,
        BreathingAheadSeconds = 12;

    public static IEnumerable<string> Lines(
        SceneRequest request,
        Scene scene,
        SimulatedCamera camera,
        double seconds
    ) =>
        (
            from second in Enumerable.Range(0, (int)seconds + 1)
            from bed in Enumerable.Range(0, request.Beds)
            let person = scene.People[bed]
            let isInBed = person.IsInBedAt(second)
            let pulse = isInBed && person.PulseSize > 0 ? camera.TruePulseBpm(bed, second + PulseAheadSeconds) : 0
            let breaths = isInBed && person.ChestMotionPixels > 0
                ? camera.TrueBreathsPerMinute(bed, second + BreathingAheadSeconds)
                : 0
            select $"{second},{request.BedId(bed)},{Cell(pulse)},{Cell(breaths)}"
        ).Prepend("t,bed,bpm,breaths_per_min");

    private static string Cell(double rate) => rate > 0 ? $"{rate:0.00}" : "";
}
