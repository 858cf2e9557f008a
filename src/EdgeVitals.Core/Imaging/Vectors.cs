using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EdgeVitals.Core.Imaging;

/// <summary>Arithmetic on spans. The loops take four values at a time, which is SSE on x86 and NEON on Arm.</summary>
/// <remarks>
/// Three loops are not left to <see cref="TensorPrimitives"/>. Its sum and dot product add in an order that follows the
/// processor's vector width. Their last bits differ from ours, which would change the readings and the trained weights.
/// It needs two passes for <see cref="Mix"/>, which take 1.3 to 2.6 times as long on up to 100 values.
/// </remarks>
internal static class Vectors
{
    private const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(ReadOnlySpan<float> values)
    {
        Vector128<float> lanes = default;
        foreach (Vector128<float> four in Wide(values))
        {
            lanes += four;
        }

        float sum = Vector128.Sum(lanes);
        foreach (float value in values[(values.Length & -Lanes)..])
        {
            sum += value;
        }

        return sum;
    }

    public static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ReadOnlySpan<Vector128<float>> wideA = Wide(a),
            wideB = Wide(b[..a.Length]);
        Vector128<float> lanes = default;
        for (int i = 0; i < wideA.Length; i++)
        {
            lanes += wideA[i] * wideB[i];
        }

        float sum = Vector128.Sum(lanes);
        for (int i = a.Length & -Lanes; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary><c>target = target * keep + source * gain</c>.</summary>
    public static void Mix(Span<float> target, float keep, ReadOnlySpan<float> source, float gain)
    {
        Span<Vector128<float>> wideTarget = MemoryMarshal.Cast<float, Vector128<float>>(target);
        ReadOnlySpan<Vector128<float>> wideSource = Wide(source[..target.Length]);
        for (int i = 0; i < wideTarget.Length; i++)
        {
            wideTarget[i] = (wideTarget[i] * keep) + (wideSource[i] * gain);
        }

        for (int i = target.Length & -Lanes; i < target.Length; i++)
        {
            target[i] = (target[i] * keep) + (source[i] * gain);
        }
    }

    /// <summary><c>target += a * b</c>, value by value.</summary>
    public static void AddProducts(Span<float> target, ReadOnlySpan<float> a, ReadOnlySpan<float> b) =>
        TensorPrimitives.MultiplyAdd(a[..target.Length], b[..target.Length], target, target);

    public static void Add(Span<float> values, float offset) => TensorPrimitives.Add(values, offset, values);

    public static void RemoveMean(Span<float> values) => Add(values, -Sum(values) / values.Length);

    public static void Scale(Span<float> values, float gain) => TensorPrimitives.Multiply(values, gain, values);

    private static ReadOnlySpan<Vector128<float>> Wide(ReadOnlySpan<float> values) =>
        MemoryMarshal.Cast<float, Vector128<float>>(values);
}
