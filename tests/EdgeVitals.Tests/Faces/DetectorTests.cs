using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Faces;

public class DetectorTests
{
    [Fact]
    public async Task Detector_DisposedWhileInUse_FindsNoMoreFaces()
    {
        using var camera = new SimulatedCamera(SimulatedDaemon.Room());
        using Frame frame = camera.Read(CancellationToken.None)!;
        var detector = new BlazeFaceDetector();
        int Count() => detector.Detect(frame, new FaceView(96, 120, 240, 0, Search: true), new Face[4]);
        Assert.Equal(1, Count());
        Task<bool> searching = Task.Run(() => SpinWait.SpinUntil(() => Count() == 0, Wait.Deadline));
        await Task.Delay(20);

        detector.Dispose();

        Assert.True(await searching);
    }
}
