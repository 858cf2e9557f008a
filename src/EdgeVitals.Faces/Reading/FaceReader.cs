using System.Numerics;
using System.Numerics.Tensors;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Faces.Models;
using EdgeVitals.Messages;
using static EdgeVitals.Faces.Reading.FaceMesh;

namespace EdgeVitals.Faces.Reading;

/// <summary>
/// From a picture to what its faces show: find, fit the mesh, judge, and ask each model. For one thread at a time.
/// </summary>
internal sealed class FaceReader : IDisposable
{
    /// <summary>Each model's crop, in widths of what it surrounds, as in its training.</summary>
    private const float EyeFraming = 2.3f,
        PortraitFraming = 1.2f;

    /// <summary>
    /// Where dlib puts the eyes' corners and the foot of the nose, with a quarter of padding on each side.
    /// </summary>
    private static readonly Vector2[] Template =
    [
        Padded(0.8596f, 0.2135f),
        Padded(0.6461f, 0.2290f),
        Padded(0.1206f, 0.2137f),
        Padded(0.3341f, 0.2291f),
        Padded(0.4901f, 0.6278f),
    ];

    private readonly FaceModels _models;
    private readonly BlazeFaceDetector _detector = new();
    private readonly FaceFinder _finder;

    /// <exception cref="Core.InputException">The models are not installed.</exception>
    public FaceReader(string? modelsFolder)
    {
        _models = new FaceModels(modelsFolder);
        _finder = new FaceFinder(_detector);
    }

    /// <summary>Every face in a part of the picture, from left to right.</summary>
    public List<SeenFace> ReadAll(Frame frame, Zone zone) =>
        [
            .. from face in _finder.All(frame, zone.In(frame.Format))
            let mesh = Fit(_models.Mesh, frame, face)
            where mesh is not null
            select Read(frame, mesh),
        ];

    /// <summary>The face that a bed's pulse is read from, if it can be seen.</summary>
    public SeenFace? ReadTracked(Frame frame, BedView view) =>
        MeshOfTracked(frame, view) is { } mesh ? Read(frame, mesh) : null;

    public FaceMesh? MeshOfTracked(Frame frame, BedView view) =>
        _finder.Tracked(frame, view) is Face face ? Fit(_models.Mesh, frame, face) : null;

    public void Dispose()
    {
        _models.Dispose();
        _detector.Dispose();
    }

    private static Vector2 Padded(float x, float y) => new Vector2(x + 0.25f, y + 0.25f) / 1.5f;

    private static ReadOnlySpan<float> Run(Network model, float gain)
    {
        TensorPrimitives.Multiply(model.Input, gain, model.Input);
        TensorPrimitives.Min(model.Input, 255, model.Input);
        return model.Run();
    }

    private static ReadOnlySpan<float> Run(Network model, Frame frame, Crop crop, float gain)
    {
        crop.Fill(frame, model);
        return Run(model, gain);
    }

    private SeenFace Read(Frame frame, FaceMesh mesh)
    {
        Crop aligned = Crop.Fitting(
            mesh.Pick(RightEyeOuter, RightEyeInner, LeftEyeOuter, LeftEyeInner, UnderNose),
            Template
        );
        aligned.Fill(frame, _models.Identity);
        (NoNameReason? flaw, float gain) = FaceQuality.Of(mesh, aligned, frame.Format, _models.Identity);
        Crop portrait = Crop.Around(
            mesh.Pick(LeftCheek, RightCheek, LeftBrow, RightBrow, Chin),
            mesh.EyeLine,
            PortraitFraming
        );
        var look = new FaceLook(flaw);

        // Someone who wears a mask, or lies turned on a pillow, still shows whether they are awake.
        if (flaw is null or NoNameReason.TurnedAway or NoNameReason.Covered)
        {
            look = look with { EyeOpening = EyeOpening(frame, mesh, gain) };
        }

        if (flaw is not null)
        {
            return new SeenFace(mesh, look);
        }

        ReadOnlySpan<float> ageSex = Run(_models.AgeSex, frame, portrait, gain);
        return new SeenFace(
            mesh,
            look with
            {
                Print = new FacePrint([.. Run(_models.Identity, gain)]),
                AgeYears = ageSex[0],
                MaleChance = ageSex[1],
                SmileChance = Run(_models.Expression, frame, portrait, gain)[1],
                MouthOpening = mesh.Distance(UpperLip, LowerLip) / mesh.Distance(LeftOfMouth, RightOfMouth),
            }
        );
    }

    /// <summary>
    /// The mesh alone misses closed eyes behind glasses. The eye model knows left eyes, so the right one is mirrored.
    /// </summary>
    private double EyeOpening(Frame frame, FaceMesh mesh, float gain)
    {
        Crop left = Crop.Around(mesh.Pick(LeftEyeOuter, LeftEyeInner), mesh.EyeLine, EyeFraming);
        Crop right = Crop.Around(mesh.Pick(RightEyeOuter, RightEyeInner), mesh.EyeLine, EyeFraming).Mirrored;
        return (
                HeightOverWidth(Run(_models.Eye, frame, left, gain))
                + HeightOverWidth(Run(_models.Eye, frame, right, gain))
            ) / 2;

        static float HeightOverWidth(ReadOnlySpan<float> points)
        {
            const int OuterCorner = 3 * 0,
                LowerLid = 3 * 4,
                InnerCorner = 3 * 8,
                UpperLid = 3 * 12;
            float height = Vector2.Distance(new Vector2(points[UpperLid..]), new Vector2(points[LowerLid..]));
            return height / Vector2.Distance(new Vector2(points[OuterCorner..]), new Vector2(points[InnerCorner..]));
        }
    }
}
