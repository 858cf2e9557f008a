using System.Numerics.Tensors;

namespace EdgeVitals.Faces.Reading;

/// <summary>The 128 values by which a face is known. They are biometric data.</summary>
internal sealed class FacePrint(float[] values)
{
    public const int Length = 128;

    public ReadOnlySpan<float> Values => values;

    public static FacePrint Mean(IReadOnlyCollection<FacePrint> prints)
    {
        float[] mean = new float[Length];
        foreach (FacePrint print in prints)
        {
            TensorPrimitives.MultiplyAdd(print.Values, 1f / prints.Count, mean, mean);
        }

        return new FacePrint(mean);
    }

    public double DistanceTo(FacePrint other) => TensorPrimitives.Distance(Values, other.Values);
}
