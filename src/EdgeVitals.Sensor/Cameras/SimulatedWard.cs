using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Oximeters;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Sensor.Cameras;

/// <summary>
/// What stands behind <c>camera.source: simulated</c>: a drawn patient in each bed's zone, and their true rates.
/// </summary>
/// <param name="story">What happens there unless <c>camera.scene</c> says; by default nothing.</param>
internal sealed class SimulatedWard(Settings settings, Func<Scene, Scene>? story = null)
{
    private readonly Scene _scene =
        settings.Camera.Scene is null && story is not null
            ? story(InZones(settings.Beds))
            : Scenes.Apply(settings.Camera.Scene ?? "rest", InZones(settings.Beds));

    private volatile Func<int, double, (double Pulse, double Breathing)>? _truth;

    /// <summary>
    /// The scene's own time. It starts with the first frame, which on a busy machine comes seconds after the daemon's
    /// start.
    /// </summary>
    private double _sceneSeconds;

    public IFrameSource Open()
    {
        var camera = new SimulatedCamera(_scene);
        _truth = (person, time) => (camera.TruePulseBpm(person, time), camera.TrueBreathsPerMinute(person, time));
        return new Followed(camera, this);
    }

    /// <summary>The true rates at a bed just now, if a living patient lies there.</summary>
    public (double Pulse, double Breathing)? TruthAt(string bed) =>
        PatientIn(bed, _sceneSeconds) is { } person ? _truth?.Invoke(person, _sceneSeconds) : null;

    /// <summary>The real driver over a simulated chip, which is clipped to the patient of the oximeter's bed.</summary>
    public Oximeter Clip(TimeProvider time)
    {
        long start = time.GetTimestamp();
        Func<double, (double, double)> finger = SimulatedFinger.Pulsing(_ =>
            PatientIn(settings.OximeterBed, _sceneSeconds) is { } person
                ? _scene.People[person].PulseBpm(_sceneSeconds)
                : null
        );
        return new Oximeter(() => new SimulatedMax30102(() => time.GetElapsedTime(start).TotalSeconds, finger));
    }

    private static Scene InZones(BedList beds)
    {
        Scene ward = Scenes.Ward(beds.Auto ? 2 : beds.Items.Count);
        return beds.Auto
            ? ward
            : ward with
            {
                People =
                [
                    .. ward.People.Select(
                        (person, i) => Move(person, Scenes.BedZone(i, ward.People.Count), beds.Items[i].Zone)
                    ),
                ],
            };
    }

    private static Person Move(Person person, Zone from, Zone to) =>
        person with
        {
            X = to.X + ((person.X - from.X) / from.Width * to.Width),
            Y = to.Y + ((person.Y - from.Y) / from.Height * to.Height),
        };

    /// <summary>Null also with <c>beds: auto</c>, where nothing says which face a place holds.</summary>
    private int? PatientIn(string? bed, double timeSeconds)
    {
        for (int i = 0; i < settings.Beds.Items.Count && !settings.Beds.Auto; i++)
        {
            if (
                settings.Beds.Items[i].Id == bed
                && _scene.People[i] is { PulseSize: > 0 } person
                && person.IsInBedAt(timeSeconds)
            )
            {
                return i;
            }
        }

        return null;
    }

    private sealed class Followed(IFrameSource camera, SimulatedWard ward) : IFrameSource
    {
        public Frame? Read(CancellationToken cancellation)
        {
            Frame? frame = camera.Read(cancellation);
            ward._sceneSeconds = frame?.TimeSeconds ?? ward._sceneSeconds;
            return frame;
        }

        public void Dispose() => camera.Dispose();
    }
}
