using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Postures;
using EdgeVitals.Core.Tracking;
using EdgeVitals.Devices.Faces;
using Microsoft.ML.OnnxRuntime;

namespace EdgeVitals.Devices.Poses;

/// <summary>
/// Google's MoveNet MultiPose on ONNX Runtime, on the caller's thread: a look is done when <see cref="Start"/> returns.
/// The model is loaded at the first look, so a sensor without an outline never pays for it.
/// </summary>
public sealed class MoveNetFinder : IPoseFinder, IDisposable
{
    // MoveNet's joints. Each but the nose is the left one, and the right one follows it.
    private const int Nose = 0;
    private const int Ear = 3;
    private const int Shoulder = 5;
    private const int Hip = 11;
    private const int Knee = 13;
    private const int Ankle = 15;

    // A model that is freed in use ends the process.
    private readonly Lock _inUse = new();
    private readonly string _path;
    private MoveNetModel? _model;
    private float[]? _picture;
    private bool _isDisposed;
    private volatile string? _fault;

    /// <summary>Uses the model that lies beside the program.</summary>
    public MoveNetFinder()
        : this(Path.Combine(AppContext.BaseDirectory, "models", "pose.onnx")) { }

    public MoveNetFinder(string modelPath)
    {
        _path = modelPath;
        _fault = File.Exists(modelPath) ? null : $"{modelPath} is missing";
    }

    /// <summary>Why nobody can be found; null while all is well. A damaged file shows at the first look.</summary>
    public string? Fault => _fault;

    public bool IsAvailable => _fault is null;

    public void Start(Frame frame, PoseLook look)
    {
        _picture ??= new float[MoveNetModel.InputValues];
        Sample(frame, look.View, _picture);
        Finish(_picture, look);
    }

    public void Dispose()
    {
        lock (_inUse)
        {
            _isDisposed = true;
            _model?.Dispose();
        }
    }

    /// <summary>The quick half of a look, and the only one that needs the frame.</summary>
    internal static void Sample(Frame frame, PoseView view, Span<float> picture)
    {
        var square = new FaceView(view.Centre.X, view.Centre.Y, view.Side, view.AngleRadians, Search: false);
        ViewSampler.Fill(frame, square, view.Within, MoveNetModel.Side, picture);
    }

    /// <summary>The slow half.</summary>
    internal void Finish(ReadOnlySpan<float> picture, PoseLook look)
    {
        Span<float> values = stackalloc float[PoseLook.MostPeople * MoveNetDecoder.ValuesPerPerson];
        Span<Skeleton> people = stackalloc Skeleton[Run(picture, values)];
        for (int i = 0; i < people.Length; i++)
        {
            people[i] = ToSkeleton(
                values.Slice(i * MoveNetDecoder.ValuesPerPerson, MoveNetDecoder.ValuesPerPerson),
                look.View
            );
        }

        look.Finish(people);
    }

    private static Skeleton ToSkeleton(ReadOnlySpan<float> person, PoseView view) =>
        new(
            Head: Between(JointOf(person, Nose, view), PairOf(person, Ear, view)),
            Shoulders: PairOf(person, Shoulder, view),
            Hips: PairOf(person, Hip, view),
            Knees: PairOf(person, Knee, view),
            Ankles: PairOf(person, Ankle, view),
            Score: person[^1]
        );

    private static Joint PairOf(ReadOnlySpan<float> person, int left, PoseView view) =>
        Between(JointOf(person, left, view), JointOf(person, left + 1, view));

    /// <summary>Weighted by their scores, since a joint that was not seen may be given any place.</summary>
    private static Joint Between(Joint first, Joint second)
    {
        float share = second.Score / Math.Max(first.Score + second.Score, float.Epsilon);
        return new Joint(Vector2.Lerp(first.Place, second.Place, share), Math.Max(first.Score, second.Score));
    }

    private static Joint JointOf(ReadOnlySpan<float> person, int joint, PoseView view) =>
        new(view.ToFrame(new Vector2(person[(3 * joint) + 1], person[3 * joint])), person[(3 * joint) + 2]);

    private int Run(ReadOnlySpan<float> picture, Span<float> people)
    {
        lock (_inUse)
        {
            if (_isDisposed || !IsAvailable)
            {
                return 0;
            }

            try
            {
                _model ??= new MoveNetModel(_path);
                return _model.Run(picture, people);
            }
            catch (OnnxRuntimeException error)
            {
                _fault = $"{_path} cannot be used: {error.Message}";
                return 0;
            }
        }
    }
}
