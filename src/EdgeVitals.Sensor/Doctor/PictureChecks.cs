using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Sensor.Cameras;

namespace EdgeVitals.Sensor.Doctor;

/// <summary>Watches the camera for a while, and judges it and each bed.</summary>
internal static class PictureChecks
{
    public static IEnumerable<Finding> Watch(
        Settings settings,
        CameraOptions options,
        SimulatedWard? simulated,
        double seconds
    )
    {
        using var detector = new BlazeFaceDetector();
        using var poses = new BackgroundPoseFinder(new MoveNetFinder());
        var ward = new Ward(settings.ToWardOptions(), detector) { PoseFinder = poses };
        using LiveCamera camera = simulated is null
            ? new(options, TimeProvider.System)
            : new(simulated.Open, options.Name, TimeProvider.System);
        CameraTrial trial = CameraTrial.Run(camera, ward, seconds);
        Site SiteOf(string bed) => settings.Beds.Items.FirstOrDefault(item => item.Id == bed)?.Site ?? Site.Face;
        return trial.Format is null
            ? [CameraChecks.Camera(options, trial)]
            :
            [
                CameraChecks.Camera(options, trial),
                CameraChecks.Locks(options, trial),
                .. trial.Beds.SelectMany(bed => BedChecks.Of(SiteOf(bed.Reading.Bed), bed.Reading, bed.View)),
                .. FallChecks.Of(settings.Beds.Items, poses.Fault),
                CameraChecks.Headroom(trial),
            ];
    }
}
