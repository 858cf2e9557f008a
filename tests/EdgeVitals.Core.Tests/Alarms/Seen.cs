using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Alarms;

/// <summary>The seconds that a night is made of.</summary>
internal static class Seen
{
    public static Observation Nothing { get; } = Observation.OfSilence("bed", 0, VitalStatus.NoSubject);

    public static Observation Well { get; } = Rates(pulse: 70, breathing: 15);

    public static Observation Stopped { get; } =
        Nothing with
        {
            Chest = ChestSight.Still,
            Breathing = VitalFinding.Of(Vital.Silent(VitalStatus.WeakSignal), wouldShow: true),
        };

    public static Observation Gasping { get; } = Nothing with { Chest = ChestSight.Gasping };

    public static Observation Glare { get; } = Nothing with { Chest = ChestSight.Unclear };

    public static Observation Hidden { get; } = Nothing with { Chest = ChestSight.Hidden };

    public static Observation PulseOnly { get; } = Rates(pulse: 70, breathing: null) with { Chest = ChestSight.Hidden };

    public static Observation Moving { get; } = Nothing with { Chest = ChestSight.Moving, Activity = 0.4 };

    public static Observation Black { get; } =
        Observation.OfSilence("bed", 0, VitalStatus.LowLight) with
        {
            View = View.Black,
        };

    public static Observation Dark { get; } = Black with { View = View.Dark };

    public static Observation Covered { get; } = Hidden with { View = View.Covered };

    public static Observation Slow { get; } = Nothing with { View = View.Slow };

    public static Observation Repeated { get; } = Glare with { View = View.Repeated };

    public static Observation Lost { get; } =
        Observation.OfSilence("bed", 0, VitalStatus.NoCamera) with
        {
            View = View.Lost,
        };

    public static Observation Paused { get; } =
        Observation.OfSilence("bed", 0, VitalStatus.Paused) with
        {
            IsPaused = true,
        };

    public static Observation Passing(Passage passage) => Nothing with { Passage = passage };

    public static Observation Rates(double? pulse, double? breathing) =>
        new("bed", 0, Rate(pulse), Rate(breathing)) { Chest = ChestSight.Moving };

    private static VitalFinding Rate(double? bpm) =>
        VitalFinding.Of(bpm is { } rate ? Vital.Measured(rate, 0.8) : Vital.Silent(VitalStatus.Motion));
}
