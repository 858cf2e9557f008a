using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Postures;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>The simulator's whole bodies, through the real pose model. Each begins to move at 40 s.</summary>
public class FallSceneTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fall_IsRedWithinTwentySeconds_WithOrWithoutTheModel(bool hasModel)
    {
        Night night = Film("falls", seconds: 68, new FallWatching { HasModel = hasModel });

        night.Check(
            night.Sounded is [(> 45 and <= 65, { Cause: AlarmCause.OnFloor, Priority: AlarmPriority.High })],
            "alarms"
        );
        night.Check(night.Readings[^1] is { Posture: Posture.OnFloor, Presence: Presence.Empty }, "the end");
        night.Check(night.After(50).All(reading => reading.Breathing.Bpm is null), "breathing from the floor");
    }

    [Fact]
    public void Exit_WarnsWithinTenSeconds_AndThenSaysThatTheyAreOut()
    {
        Night night = Film("walks-off", seconds: 75, new FallWatching { IsBedExitOn = true });

        night.Check(
            night.Sounded
                is [(> 41 and <= 51, { Cause: AlarmCause.GettingUp }), (> 52 and <= 62, { Cause: AlarmCause.LeftBed })],
            "alarms"
        );
        Assert.Equal(
            [Posture.Lying, Posture.Sitting, Posture.OnEdge],
            night.Readings.Select(reading => reading.Posture).Except([Posture.Unknown, Posture.Standing])
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Quilt_ThatFalls_SoundsNothing_WithOrWithoutTheModel(bool hasModel)
    {
        Night night = Film("quilt-falls", seconds: 80, new FallWatching { HasModel = hasModel, IsBedExitOn = true });

        night.Check(night.Sounded.Length == 0, "alarms");
        night.Check(night.Readings[^1] is { Presence: Presence.InBed, Breathing.Bpm: not null }, "the end");
    }

    private static Night Film(string name, int seconds, FallWatching watching)
    {
        Scene scene = Scenes.Apply(
            name,
            new Scene
            {
                Width = 272,
                Height = 352,
                FramesPerSecond = 10,
            }
        );
        return new Night(scene, seconds, falls: watching with { Outline = Scenes.Outline(scene, scene.People[0]) });
    }
}
