using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Sensor.Doctor;

namespace EdgeVitals.Tests.Sensor.Doctor;

public class CheckTests
{
    private static readonly CameraOptions Usb = new() { Source = "/dev/video0" };
    private static readonly BedView Good = new()
    {
        Bed = "a",
        Face = Zone.Whole,
        FaceWidthPixels = 90,
        Brightness = 140,
    };
    private static readonly CameraTrial Sound = new()
    {
        Format = new FrameFormat(640, 480, PixelLayout.Yuv422),
        FramesPerSecond = 29.9,
        Exposure = new ExposureStatus(ExposureState.Locked),
        AnalysisShare = 0.1,
        IdleShare = 0.8,
    };

    [Fact]
    public void Bed_WithOneThingWrong_FailsThatCheckWithItsRemedy()
    {
        Assert.Empty(Failures(Good));
        AssertFailed("face", "closer", Assert.Single(Failures(Good with { FaceWidthPixels = 30 })));
        AssertFailed("face", "no face", Assert.Single(Failures(Good with { Face = null })));
        AssertFailed("light", "Too dark", Assert.Single(Failures(Good with { Brightness = 12 })));
        AssertFailed("light", "Too bright", Assert.Single(Failures(Good with { Brightness = 250 })));
        AssertFailed(
            "flicker",
            "1.2%, 96 times",
            Assert.Single(Failures(Good with { Flicker = 0.012, FlickerBpm = 96 }))
        );
        AssertFailed("pulse", "lie still", Assert.Single(Failures(Good, Vital.Silent(VitalStatus.Motion))));
        Assert.Empty(Failures(Good with { Face = null }, Vital.Silent(VitalStatus.NoSubject), Site.Body));
    }

    [Fact]
    public void Camera_AtHalfTheRateAskedFor_FailsUnlessItIsAFile()
    {
        Assert.Equal(Outcome.Passed, CameraChecks.Camera(Usb, Sound).Outcome);
        AssertFailed("camera", "add light", CameraChecks.Camera(Usb, Sound with { FramesPerSecond = 15 }));
        Assert.Equal(
            Outcome.Passed,
            CameraChecks.Camera(Usb with { Source = "a.mp4" }, Sound with { FramesPerSecond = 15 }).Outcome
        );
        AssertFailed(
            "camera",
            "frozen",
            CameraChecks.Camera(Usb, Sound with { Fault = "it is frozen on one picture" })
        );
    }

    [Fact]
    public void Box_ThatIsUnlockedBusyHotOrUnsynchronised_Fails()
    {
        Assert.All(
            [
                CameraChecks.Locks(Usb, Sound),
                CameraChecks.Headroom(Sound),
                BoxChecks.Temperature(60),
                BoxChecks.Clock(default, true),
            ],
            finding => Assert.Equal(Outcome.Passed, finding.Outcome)
        );
        AssertFailed(
            "locks",
            "white balance",
            CameraChecks.Locks(Usb, Sound with { Exposure = new(ExposureState.Locked, "white balance") })
        );
        AssertFailed("cpu", "90.0% of one core", CameraChecks.Headroom(Sound with { AnalysisShare = 0.9 }));
        AssertFailed("cpu", "2% idle", CameraChecks.Headroom(Sound with { IdleShare = 0.02 }));
        AssertFailed("temperature", "heat sink", BoxChecks.Temperature(84));
        AssertFailed("clock", "NTP", BoxChecks.Clock(default, false));
    }

    private static IEnumerable<Finding> Failures(BedView view, Vital? pulse = null, Site site = Site.Face) =>
        BedChecks
            .Of(site, new BedReading("a", 15, pulse ?? Vital.Measured(70, 1), default), view)
            .Where(finding => finding.Outcome == Outcome.Failed);

    private static void AssertFailed(string check, string words, Finding finding)
    {
        Assert.Equal((check, Outcome.Failed), (finding.Check, finding.Outcome));
        Assert.Contains(words, finding.Text, StringComparison.Ordinal);
    }
}
