using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;
using EdgeVitals.Faces.Models;

namespace EdgeVitals.Faces.Reading;

/// <summary>A face's 468 landmarks (Kartynnik 2019), in a frame's pixels. Left and right are as we see them.</summary>
internal sealed class FaceMesh
{
    public const int PointCount = 468;
    public const int LeftEyeOuter = 33,
        LeftEyeInner = 133,
        RightEyeOuter = 263,
        RightEyeInner = 362,
        UnderNose = 2;
    public const int LeftCheek = 234,
        RightCheek = 454,
        Forehead = 10,
        Chin = 152,
        LeftBrow = 105,
        RightBrow = 334;
    public const int UpperLip = 13,
        LowerLip = 14,
        LeftOfMouth = 78,
        RightOfMouth = 308;

    /// <summary>The model was trained on crops of this many face sizes.</summary>
    private const float Framing = 1.5f;

    private const float LeastChance = 0.5f;

    private FaceMesh(ReadOnlySpan<float> values, Crop crop, int side)
    {
        for (int i = 0; i < PointCount; i++)
        {
            Points[i] = crop.At(values[3 * i] / side, values[(3 * i) + 1] / side);
        }

        YawDegrees = Slope(values, LeftCheek, RightCheek);
        PitchDegrees = Slope(values, Forehead, Chin);
    }

    public Vector2[] Points { get; } = new Vector2[PointCount];

    public float YawDegrees { get; }

    public float PitchDegrees { get; }

    public float WidthPixels => Distance(LeftCheek, RightCheek);

    public Vector2 EyeLine => Points[RightEyeOuter] - Points[LeftEyeOuter];

    /// <summary>Null if the model sees no face there. It takes the detector's word for which way is up.</summary>
    public static FaceMesh? Fit(Network model, Frame frame, Face face)
    {
        (double sine, double cosine) = Math.SinCos(face.AngleRadians);
        Vector2 across = new Vector2((float)cosine, (float)sine) * (float)face.Size * Framing;
        FaceMesh? rough = Run(model, frame, Crop.Square(new Vector2((float)face.X, (float)face.Y), across));
        return rough is null ? null : Run(model, frame, Crop.Around(rough.Points, rough.EyeLine, Framing));
    }

    public float Distance(int from, int to) => Vector2.Distance(Points[from], Points[to]);

    public Vector2[] Pick(params int[] indices) => [.. indices.Select(index => Points[index])];

    private static FaceMesh? Run(Network model, Frame frame, Crop crop)
    {
        crop.Fill(frame, model);
        ReadOnlySpan<float> values = model.Run();
        return values[^1] >= LeastChance ? new FaceMesh(values, crop, model.Side) : null;
    }

    /// <summary>How steeply the line between two points runs into the picture.</summary>
    private static float Slope(ReadOnlySpan<float> values, int from, int to)
    {
        Vector3 line = new Vector3(values[(3 * to)..]) - new Vector3(values[(3 * from)..]);
        return float.RadiansToDegrees(MathF.Asin(line.Z / line.Length()));
    }
}
