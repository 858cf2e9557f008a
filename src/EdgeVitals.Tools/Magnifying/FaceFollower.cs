using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Tools.Magnifying;

/// <summary>Where the faces are in each frame, by the tracker that measuring uses.</summary>
internal sealed class FaceFollower : IDisposable
{
    private readonly BlazeFaceDetector _detector = new();
    private readonly List<BedReading> _readings = [];
    private readonly Ward _ward;
    private readonly double _pixelAspect;
    private readonly FrameFitter _fitter;
    private readonly Frame? _squared;

    /// <param name="pixelAspect">The width over the height of a pixel. A face is found only in its true shape.</param>
    public FaceFollower(FrameFormat format, double pixelAspect)
    {
        _ward = new Ward(new WardOptions { AllFaces = true }, _detector);
        _pixelAspect = pixelAspect;
        _fitter = FrameFitter.ToSquarePixels(format, pixelAspect);
        _squared = _fitter.Format == format ? null : new Frame(_fitter.Format);
    }

    public bool SawAny { get; private set; }

    public Zone[] Find(Frame frame)
    {
        if (_squared is not null)
        {
            _fitter.Fit(frame, _pixelAspect, _squared);
        }

        _ward.Push(_squared ?? frame, _readings);
        _readings.Clear();
        Zone[] faces = [.. BedList.AllFaces.Items.Select(bed => _ward.Describe(bed.Id)?.Face).OfType<Zone>()];
        SawAny |= faces.Length > 0;
        return faces;
    }

    public void Dispose()
    {
        _detector.Dispose();
        _squared?.Dispose();
    }
}
