using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Devices.Faces;

/// <summary>
/// BlazeFace (Bazarevsky 2019) on ONNX Runtime, on the caller's thread: the 256-pixel model searches, the 128-pixel one
/// confirms.
/// </summary>
public sealed class BlazeFaceDetector : IFaceDetector, IDisposable
{
    // A daemon that is slow to stop is disposed while its analysis still runs, and a model that is freed in use ends
    // the process.
    private readonly Lock _inUse = new();
    private BlazeFaceModel? _search,
        _check;
    private bool _isDisposed;

    public int Detect(Frame frame, FaceView view, Span<Face> faces)
    {
        lock (_inUse)
        {
            return _isDisposed ? 0 : Run(frame, view, faces);
        }
    }

    public void Dispose()
    {
        lock (_inUse)
        {
            _isDisposed = true;
            _search?.Dispose();
            _check?.Dispose();
        }
    }

    private int Run(Frame frame, FaceView view, Span<Face> faces)
    {
        // Loaded when first needed, so that sites without a face never pay for them.
        BlazeFaceModel model = view.Search ? _search ??= new BlazeFaceModel(256) : _check ??= new BlazeFaceModel(128);
        ViewSampler.Fill(frame, view, model.Side, model.Input);
        int count = model.Run(faces);
        var whole = new Face(view.X, view.Y, view.Side, view.AngleRadians, 1);
        foreach (ref Face face in faces[..count])
        {
            (double x, double y) = whole.Point(face.X - 0.5, face.Y - 0.5);
            face = new Face(
                x,
                y,
                face.Size * view.Side,
                Math.IEEERemainder(face.AngleRadians + view.AngleRadians, Math.Tau),
                face.Score
            );
        }

        return count;
    }
}
