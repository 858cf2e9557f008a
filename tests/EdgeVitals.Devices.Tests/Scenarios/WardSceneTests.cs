using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>Finding the right face from a ceiling, and staying with it.</summary>
public class WardSceneTests
{
    [Fact]
    public void Face_AtAnyAngle_IsMeasuredWithin9Seconds() =>
        Assert.All(Enumerable.Range(0, 12), step =>
            new Filmed(Filmed.TurnedBed(step, (30 * step) + 7), 12)
                .Pulse()
                .Meets(after: 8, coverage: 1, right: 1, tolerance: 3)
        );

    [Theory]
    [InlineData(1, 0.04, 0.07, 0)]
    [InlineData(3, 0.96, 0.92, 100)]
    [InlineData(4, 0.36, 0.66, 215)]
    public void Face_48PixelsWideAnywhereIn1080p_IsMeasured(int seed, double x, double y, double degrees)
    {
        Scene scene = Filmed.Bed(seed, 85, person =>
            person with
            {
                FaceWidthPixels = 48,
                X = x,
                Y = y,
                AngleDegrees = degrees,
            }
        );
        new Filmed(scene with { Width = 1920, Height = 1080, FramesPerSecond = 15 }, 16)
            .Pulse()
            .Meets(after: 12, coverage: 1, right: 1, tolerance: 3);
    }

    [Fact]
    public void Beds_EightOfThem_EachHaveTheirOwnRates()
    {
        var options = new WardOptions
        {
            Beds = [.. Enumerable.Range(0, 8).Select(bed => new BedPlan($"bed-{bed}", Scenes.BedZone(bed, 8)))],
        };
        var film = new Filmed(Scenes.Ward(8) with { FramesPerSecond = 15 }, 30, options);
        Assert.All(Enumerable.Range(0, 8), bed =>
        {
            film.Pulse(bed, $"bed-{bed}").Meets(after: 12, coverage: 0.95, right: 0.98, tolerance: 3);
            film.Breathing(bed, $"bed-{bed}").Meets(after: 28, coverage: 1, right: 1, tolerance: 2);
        });
    }

    [Fact]
    public void AllFaces_WithThreePatients_GivesEachAReadingUntilTheyGo()
    {
        Scene scene = Scenes.Ward(3) with { FramesPerSecond = 15 };
        var film = new Filmed(
            Scenes.Everyone(scene, person => person with { Present = t => t < 15 }),
            20,
            new WardOptions { AllFaces = true }
        );
        double[] rates =
        [
            .. film.Readings.Where(reading => reading.Second == 14).Select(reading => reading.Pulse.Bpm ?? 0).Order(),
        ];
        Assert.Equal(scene.People.Select(person => person.PulseBpm(0)).Order(), rates, (a, b) => Math.Abs(a - b) <= 3);
        Assert.Equal(
            ("face-1", VitalStatus.NoSubject),
            film.Readings.Where(reading => reading.Second == 20).Select(r => (r.Bed, r.Pulse.Status)).Single()
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Visitor_LeaningIn_NeverTakesOverTheReading(int seed)
    {
        var film = new Filmed(Scenes.Apply("visitor", Filmed.Bed(seed) with { Width = 400 }), 72);
        film.Pulse().NeverWrong(4);
        film.Breathing().NeverWrong(3);
        Assert.All(film.Pulse().Between(24, 33), second => Assert.NotNull(second.Vital.Bpm));
        film.Pulse().Between(40, 52).Silent(VitalStatus.Ambiguous);
        Assert.Equal(1, film.Pulse().Coverage(after: 68));
    }

    [Fact]
    public void Stranger_WhoAppearsWhileThePatientIsTurnedAway_IsAmbiguous()
    {
        Scene scene = Filmed.Bed(1, change: person => person with { FaceTurnedAway = t => t > 12 });
        Person stranger = new()
        {
            InBed = false,
            FaceWidthPixels = 84,
            Y = 0.4,
            PulseBpm = _ => 110,
            Present = t => t > 18,
        };
        new Filmed(scene with { People = [scene.People[0], stranger] }, 45)
            .Pulse()
            .Between(21)
            .Silent(VitalStatus.Ambiguous);
    }

    [Fact]
    public void Visitor_InTheChairWhileThePatientSleepsFaceDown_NeverTakesOverAndBreathingGoesOn()
    {
        Scene scene = Filmed.Bed(1, change: person => person with { X = 0.25, FaceTurnedAway = t => t > 12 }) with
        {
            Width = 480,
            FramesPerSecond = 10,
        };
        Person visitor = new()
        {
            InBed = false,
            FaceWidthPixels = 64,
            X = 0.8,
            PulseBpm = _ => 110,
            BreathsPerMinute = _ => 24,
            Present = t => t > 640,
        };
        var film = new Filmed(scene with { People = [scene.People[0], visitor] }, 730);
        film.Pulse().Between(645).Silent(VitalStatus.Ambiguous);
        film.Breathing().Meets(after: 30, coverage: 0.95, right: 1, tolerance: 2);
    }

    [Fact]
    public void NewPatient_InABedThatWasLeft_IsMeasuredAfterAMinute()
    {
        Scene scene = Filmed.Bed(1, change: person => person with { Present = t => t < 12 }) with
        {
            FramesPerSecond = 10,
        };
        Person next = scene.People[0] with { Skin = Person.SkinTones[4], PulseBpm = _ => 95, Present = t => t > 20 };
        new Filmed(scene with { People = [scene.People[0], next] }, 95)
            .Pulse(person: 1)
            .Between(22)
            .ToArray()
            .Meets(after: 90, coverage: 1, right: 1, tolerance: 3);
    }

    [Fact]
    public void TwoFaces_FromTheStart_AreAmbiguous() =>
        new Filmed(Scenes.Ward(2) with { FramesPerSecond = 10 }, 15).Pulse().Between(3).Silent(VitalStatus.Ambiguous);

    [Fact]
    public void Patient_WhoArrivesInAnEmptyBed_IsMeasuredWithin9Seconds() =>
        new Filmed(Filmed.TurnedBed(2, 180, person => person with { Present = t => t >= 20 }), 32)
            .Pulse()
            .Meets(after: 28, coverage: 1, right: 1, tolerance: 3);

    [Fact]
    public void Pause_AndResume_SayPausedAndThenMeasureAfresh()
    {
        Second[] seconds = new Filmed(Filmed.Bed(1), 26, eachSecond: (ward, _, second) =>
        {
            Action<string>? action = second switch
            {
                10 => ward.Pause,
                15 => ward.Resume,
                _ => null,
            };
            action?.Invoke(BedPlan.DefaultId);
        }).Pulse();
        seconds.Between(10, 15).Silent(VitalStatus.Paused);
        seconds.Between(15, 21).Silent(VitalStatus.Acquiring);
        Assert.Equal(1, seconds.Coverage(after: 23));
    }

    [Fact]
    public void Describe_APatientUnderATelevision_ShowsTheFaceTheFlickerAndThePulse()
    {
        Scene scene = Filmed.Bed(1) with { Light = Scenes.Flicker(new(0.01f, 0.01f, 0.01f), 120) };
        BedView view = new Filmed(scene, 10).Ward.Describe(BedPlan.DefaultId)!;
        Assert.Equal(60, view.FaceWidthPixels, 10.0);
        Assert.Equal(0.5, view.Face!.Value.X + (view.Face.Value.Width / 2), 0.03);
        Assert.Equal(0.01, view.Flicker, 0.002);
        Assert.Equal(120, view.FlickerBpm, 1.0);
        Assert.Equal(72, view.SpectrumStartBpm + view.Spectrum.Index().MaxBy(bin => bin.Item).Index, 2.0);
    }
}
