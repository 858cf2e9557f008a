using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Tools.Magnifying;

/// <summary>Where the faces are in each frame, by the tracker that measuring uses.</summary>
internal sealed class FaceFollower : IDisposable
{
    private readonly BlazeFaceDetector _detector = new();
    private readonly List<BedReading> _readings = [];
    private readonly Ward _ward;

    public FaceFollower() => _ward = new Ward(new WardOptions { AllFaces = true }, _detector);

    public bool SawAny { get; private set; }

    public Zone[] Find(Frame frame)
    {
        _ward.Push(frame, _readings);
        _readings.Clear();
        Zone[] faces = [.. BedList.AllFaces.Items.Select(bed => _ward.Describe(bed.Id)?.Face).OfType<Zone>()];
        SawAny |= faces.Length > 0;
        return faces;
    }

    public void Dispose() => _detector.Dispose();
}
