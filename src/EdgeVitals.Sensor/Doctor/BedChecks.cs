using EdgeVitals.Core.Beds;

namespace EdgeVitals.Sensor.Doctor;

/// <summary>Judges what the camera sees of one bed.</summary>
internal static class BedChecks
{
    private const double LeastFacePixels = 48;

    // Below this the pulse is a tenth of a grey level; above it, highlights on the skin are clipped.
    private const double LeastBrightness = 35,
        MostBrightness = 235;

    // The size of a good pulse.
    private const double MostFlicker = 0.003;

    public static IEnumerable<Finding> Of(Site site, BedReading reading, BedView view)
    {
        string bed = reading.Bed;
        if (site == Site.Face)
        {
            yield return view.Face is null
                ? Finding.Fail(
                    "face",
                    $"{bed}: no face found. Have someone lie in the bed, facing the camera, and check the bed's zone."
                )
                : Finding.Of(
                    "face",
                    $"{bed}: {view.FaceWidthPixels:0} pixels wide",
                    view.FaceWidthPixels < LeastFacePixels
                        ? $"{LeastFacePixels} are needed: move the camera closer, "
                            + "use a longer lens, or raise camera.width and camera.height."
                        : null
                );
        }

        yield return Finding.Of(
            "light",
            $"{bed}: level {view.Brightness:0} of 255",
            view.Brightness switch
            {
                < LeastBrightness when site != Site.Finger =>
                    "Too dark: add a steady lamp, or infrared light at night, and keep windows out of the picture.",
                > MostBrightness => "Too bright: shade the bed from direct sun or lamps.",
                _ => null,
            }
        );

        yield return view.Flicker > MostFlicker
            ? Finding.Fail(
                "flicker",
                $"{bed}: the light varies by {100 * view.Flicker:0.0}%, {view.FlickerBpm:0} times a minute. "
                    + "Turn screens away, replace dimmed or failing lamps, and check camera.mains_hz."
            )
            : Finding.Pass("flicker", $"{bed}: the light is steady");

        if (site != Site.Body && (site != Site.Face || view.Face is not null))
        {
            yield return Pulse(bed, reading.Pulse);
        }
    }

    private static Finding Pulse(string bed, Vital pulse) =>
        pulse.Status switch
        {
            VitalStatus.Ok => Finding.Pass("pulse", $"{bed}: {pulse.Bpm:0} bpm"),
            VitalStatus.Acquiring => Finding.Skip("pulse", $"{bed}: not yet; a longer --seconds gives it time"),
            VitalStatus.Motion => Finding.Fail(
                "pulse",
                $"{bed}: too much movement. Ask the person to lie still, and check that the camera does not shake."
            ),
            VitalStatus.Ambiguous => Finding.Fail(
                "pulse",
                $"{bed}: more than one face. Step out of the picture, or narrow the bed's zone."
            ),
            _ => Finding.Fail(
                "pulse",
                $"{bed}: none found. Add light, move the camera closer, and avoid strong video compression."
            ),
        };
}
