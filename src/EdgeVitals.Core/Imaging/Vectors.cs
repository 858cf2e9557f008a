using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EdgeVitals.Core.Imaging;

/// <summary>Arithmetic on spans, four values at a time: one code path that is SSE on x86 and NEON on Arm.</summary>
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
    public static void AddProducts(Span<float> target, ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        Span<Vector128<float>> wideTarget = MemoryMarshal.Cast<float, Vector128<float>>(target);
        ReadOnlySpan<Vector128<float>> wideA = Wide(a[..target.Length]),
            wideB = Wide(b[..target.Length]);
        for (int i = 0; i < wideTarget.Length; i++)
        {
            wideTarget[i] += wideA[i] * wideB[i];
        }

        for (int i = target.Length & -Lanes; i < target.Length; i++)
        {
            target[i] += a[i] * b[i];
        }
    }

    public static void Add(Span<float> values, float offset)
    {
        foreach (ref Vector128<float> four in MemoryMarshal.Cast<float, Vector128<float>>(values))
        {
            four += Vector128.Create(offset);
        }

        foreach (ref float value in values[(values.Length & -Lanes)..])
        {
            value += offset;
        }
    }

    public static void RemoveMean(Span<float> values) => Add(values, -Sum(values) / values.Length);

    public static void Scale(Span<float> values, float gain) => Mix(values, gain, values, 0);

    private static ReadOnlySpan<Vector128<float>> Wide(ReadOnlySpan<float> values) =>
        MemoryMarshal.Cast<float, Vector128<float>>(values);
}
