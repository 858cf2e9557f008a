using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>What else a ward's camera sees.</summary>
internal static class Rooms
{
    /// <summary>An upright bed with floor on both sides.</summary>
    public static Scene Wide(int seed, Func<Person, Person> story) =>
        Night.Ceiling(seed, person => story(person with { X = 0.5, Y = 0.22, AngleDegrees = 0 })) with
        {
            Width = 448,
        };

    /// <summary>Crosses the picture in about 4 s.</summary>
    public static Person PasserBy(double at, double y = 0.3) =>
        new()
        {
            InBed = false,
            X = 0,
            Y = y,
            FaceWidthPixels = 56,
            PulseBpm = _ => 95,
            Present = t => t >= at && t < at + 8,
            BodyOffset = t => (110 * (t - at - 1), 4 * Math.Sin(10 * t)),
        };

    public static Prop Curtain(Func<double, double> sway) =>
        new(PropKind.Curtain, new Zone(-0.05, -0.05, 0.26, 1.1)) { Motion = sway };
}
