using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>Real beds and rooms. The places of chest and skin in the pictures are model-labelled.</summary>
public class RealBedTests(ITestOutputHelper output)
{
    [RecordingTheory]
    [Trait("Category", "Slow")]
    [InlineData(1, 255, 205, 182, 207, 13)]
    [InlineData(3, 250, 195, 165, 194, 9)]
    [InlineData(4, 275, 190, 198, 188, 18)]
    [InlineData(5, 265, 210, 186, 208, 24)]
    public void OtherInfraredPictures_DoTheSame(
        int picture,
        int chestX,
        int chestY,
        int skinX,
        int skinY,
        double rate
    ) =>
        InfraredPicture_WithVitalsDrawnIn_IsReadAndSoundsWhenBreathingStops(
            picture,
            chestX,
            chestY,
            skinX,
            skinY,
            rate
        );

    [RecordingTheory]
    [InlineData(2, 260, 200, 170, 197, 32)]
    [InlineData(6, 265, 225, 255, 226, 15)]
    public void InfraredPicture_WithVitalsDrawnIn_IsReadAndSoundsWhenBreathingStops(
        int picture,
        int chestX,
        int chestY,
        int skinX,
        int skinY,
        double rate
    )
    {
        const int Stop = 80;
        const double PulseBpm = 77;
        var night = new Night(
            new BreathingPicture(
                Repository.Recording($"pictures/bed-infrared-{picture}.png"),
                Box.Square(chestX, chestY, 130),
                Box.Square(skinX, skinY, 44),
                Stop + 31
            )
            {
                ChestPixels = t => 0.7 * Math.Pow(Math.Abs(Math.Sin(Math.PI * rate / 60 * Math.Min(t, Stop))), 2.6),
                PulseShare = t => 0.005 * Math.Sin(Math.Tau * PulseBpm / 60 * t),
            }
        );

        double breathing = night
            .After(40)
            .Where(reading => reading.Second <= Stop)
            .Average(reading => reading.Breathing.Bpm is null ? 0 : 1.0);
        (long t, Alarm? stop) = night.Sounded.FirstOrDefault(raised => raised.Alarm.Name == AlarmName.BreathingLow);
        output.WriteLine(
            $"picture {picture}: breathing {breathing:P0}, pulse {night.ShareRight(reading => reading.Pulse, 40, PulseBpm, 5):P0}, alarm after {t - Stop} s"
        );
        night.Check(breathing >= 0.9, "breathing");
        night.CheckNeverWrong(reading => reading.Breathing, rate, 2);
        night.CheckNeverWrong(reading => reading.Pulse, PulseBpm, 5);
        night.Check(stop is { Cause: AlarmCause.NoBreathing } && t > Stop && t <= Stop + 30, "the alarm");
    }

    [RecordingFact]
    public void RestlessSleeper_InInfrared_IsInBedFromThe20thSecond()
    {
        var night = new Night(VideoInput.Open(Repository.Recording("video/sleeper-infrared.mp4")));
        night.Check(night.After(19).All(reading => reading.Presence == Presence.InBed), "presence");
        night.Check(!night.Events.Any(raised => raised.Alarm.Kind == AlarmKind.Physiological), "a physiological alarm");
        output.WriteLine($"{night}");
    }

    [RecordingTheory]
    [InlineData("video/passers-by.mp4")]
    [InlineData("video/bottles.mp4")]
    [InlineData("pictures/wall-clock.jpg")]
    [InlineData("pictures/bed-infrared-2.png")]
    public void Room_WithNobodyLivingInItForLong_HasNoVitalAndNoAlarm(string file)
    {
        string path = Repository.Recording(file);
        var night = new Night(
            file.StartsWith("video", StringComparison.Ordinal)
                ? VideoInput.Open(path)
                : new BreathingPicture(path, default, default, 90)
        );
        night.Check(night.Readings.Count(reading => reading.Presence == Presence.InBed) <= 10, "in bed");
        night.Check(
            night.Readings.All(reading => reading is { Pulse.Bpm: null, Breathing.Bpm: null }) && night.Events is [],
            "a vital or an alarm"
        );
    }
}
