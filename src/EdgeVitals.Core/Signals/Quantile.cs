using System.Numerics;

namespace EdgeVitals.Core.Signals;

/// <summary>Order statistics of short spans, without allocating.</summary>
internal static class Quantile
{
    public static float Median(ReadOnlySpan<float> values) => Of(values, 0.5);

    /// <summary>The median of each lane. It sorts the values as it goes, and is for a dozen or so.</summary>
    public static Vector4 Median(Span<Vector4> values)
    {
        int middle = values.Length / 2;
        for (int place = 0; place <= middle; place++)
        {
            Vector4 least = values[place];
            foreach (ref Vector4 other in values[(place + 1)..])
            {
                Vector4 greater = Vector4.MaxNative(least, other);
                least = Vector4.MinNative(least, other);
                other = greater;
            }

            values[place] = least;
        }

        return (values[(values.Length - 1) / 2] + values[middle]) / 2;
    }

    public static float Of(ReadOnlySpan<float> values, double share)
    {
        if (values.IsEmpty)
        {
            return 0;
        }

        Span<float> sorted = stackalloc float[values.Length];
        values.CopyTo(sorted);
        sorted.Sort();
        double position = share * (sorted.Length - 1);
        int below = (int)position;
        return float.Lerp(sorted[below], sorted[Math.Min(below + 1, sorted.Length - 1)], (float)(position - below));
    }
}
