using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Devices.Simulation;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

public class CalibrationSceneTests(ITestOutputHelper output)
{
    private const string Bed = BedPlan.DefaultId;
    private const int ClipSeconds = 120;

    [Fact]
    public void Calibration_InColouredLightOnAHalfCoveredFace_RaisesCoverageAfterTheClipComesOff()
    {
        Scene[] scenes = [.. Enumerable.Range(0, 3).Select(seed => DimRoom(seed, 90 * seed))];
        Second[] without = [.. scenes.SelectMany(scene => new Filmed(scene, 210).Pulse().Between(ClipSeconds))];
        Second[] with =
        [
            .. scenes.SelectMany(scene =>
                Taught(scene, 210, (camera, t) => camera.TruePulseBpm(0, t)).Pulse().Between(ClipSeconds)
            ),
        ];
        output.WriteLine(
            $"coverage {without.Coverage(0):P1} to {with.Coverage(0):P1}; wrong {without.Count(s => s.Error > 5)} to {with.Count(s => s.Error > 5)}"
        );
        Assert.InRange(with.Coverage(0) - without.Coverage(0), 0.15, 1);
        Assert.InRange(with.Count(s => s.Error > 5), 0, without.Count(s => s.Error > 5));
    }

    [Fact]
    public void Profile_RestoredAfterARestart_HelpsAPatientWhoNowLiesAnotherWay()
    {
        PulseProfile learnt = Taught(DimRoom(1, 0), ClipSeconds, (camera, t) => camera.TruePulseBpm(0, t))
            .Ward.Learnt(Bed)!;
        Scene later = DimRoom(7, 110);
        var restored = new Filmed(later, 100, eachSecond: (ward, _, _) =>
            ward.Restore(Bed, new PulseProfile(learnt.Signature, learnt.CellGains))
        );
        Assert.InRange(restored.Pulse().Coverage(12) - new Filmed(later, 100).Pulse().Coverage(12), 0.15, 1);
        restored.Ward.Reset(Bed);
        Assert.Null(restored.Ward.Learnt(Bed));
    }

    [Theory]
    [InlineData(true, 25)]
    [InlineData(true, 7)]
    [InlineData(false, 25)]
    [InlineData(false, 6)]
    [InlineData(false, 72)]
    public void Clip_OnAnotherPersonsFinger_FailsAndTeachesNothing(bool dim, double difference)
    {
        Scene scene = dim ? DimRoom(1, 0) : Filmed.Bed(1) with { FramesPerSecond = 15 };
        Ward ward = Taught(scene, ClipSeconds, (_, t) => 72 + difference + Math.Sin(t / 5)).Ward;
        Assert.Equal(CalibrationOutcome.PulseNotSeen, ward.Calibration(Bed).LastOutcome);
        Assert.Null(ward.Learnt(Bed));
    }

    /// <summary>
    /// A violet night light, under which green sees mostly stray red and blue carries the pulse, on a face that is
    /// covered below the eyes.
    /// </summary>
    private static Scene DimRoom(int seed, double degrees) =>
        Filmed.TurnedBed(seed, degrees, person =>
            person with
            {
                Skin = Person.SkinTones[1 + (seed % 2)],
                CoveredShare = 0.5,
                PulseSize = 0.00115,
                PulseColour = new Rgb(0.3f, 0.45f, 1),
            }
        ) with
        {
            FramesPerSecond = 15,
            Noise = 3,
            Light = _ => new Rgb(0.6f, 0.4f, 0.8f),
        };

    private static Filmed Taught(Scene scene, int seconds, Func<SimulatedCamera, double, double> clip) =>
        new(scene, seconds, eachSecond: (ward, camera, t) => ward.Teach(Bed, t < ClipSeconds ? clip(camera, t) : null));
}
