using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EdgeVitals.Core.Imaging;

/// <summary>
/// Reduces a box of a plane to a grid of exact means. A pixel on a cell's edge counts by the share of it that is
/// inside, so the means change smoothly as the box moves. Past the plane's edge, a cell takes the nearest row or
/// column.
/// </summary>
internal static class AreaResize
{
    private const int Lanes = 16;

    /// <summary>This many rows of 255 still fit a 16-bit sum.</summary>
    private const int RowsPerSum = 256;

    public static void Reduce(Plane plane, Box box, int columns, int rows, Span<float> cells)
    {
        Span<Extent> across = stackalloc Extent[columns];
        for (int column = 0; column < columns; column++)
        {
            across[column] = Extent.Of(box.X, box.Width / columns, column, plane.Width);
        }

        // Where pixels lie apart, the bytes between them are summed too, and then left out.
        int step = plane.Step,
            least = ((Lanes + step - 2) / step) + 1;
        int right = Math.Min(plane.Width, Math.Max(across[^1].Last + 1, across[0].First + least));
        int left = Math.Max(0, Math.Min(across[0].First, right - least));
        Span<float> sums = stackalloc float[((right - left - 1) * step) + 1];
        for (int row = 0; row < rows; row++)
        {
            Extent down = Extent.Of(box.Y, box.Height / rows, row, plane.Height);
            SumRows(plane.Pixels[(left * step)..], plane.Stride, down, sums);
            for (int x = 1; step > 1 && x < right - left; x++)
            {
                sums[x] = sums[x * step];
            }

            for (int column = 0; column < columns; column++)
            {
                Extent cell = across[column];
                float sum = (sums[cell.First - left] * cell.FirstShare) + (sums[cell.Last - left] * cell.LastShare);
                if (cell.Last - cell.First > 1)
                {
                    sum += Vectors.Sum(sums[(cell.First + 1 - left)..(cell.Last - left)]);
                }

                cells[(row * columns) + column] = sum / (cell.Length * down.Length);
            }
        }
    }

    private static void SumRows(ReadOnlySpan<byte> pixels, int stride, Extent rows, Span<float> sums)
    {
        if (sums.Length < Lanes)
        {
            SumNarrowRows(pixels, stride, rows, sums);
            return;
        }

        // This one check of the bounds covers every load below.
        ref byte top = ref MemoryMarshal.GetReference(
            pixels.Slice(rows.First * stride, ((rows.Last - rows.First) * stride) + sums.Length)
        );
        nuint step = (nuint)stride,
            lastRow = (nuint)(rows.Last - rows.First) * step;
        for (int next = 0; next < sums.Length; next += Lanes)
        {
            // The last strip overlaps the one before it rather than run past the row.
            int x = Math.Min(next, sums.Length - Lanes);
            Vector128<float> a = default,
                b = default,
                c = default,
                d = default;
            (Vector128<ushort> low, Vector128<ushort> high) = Vector128.Widen(Vector128.LoadUnsafe(ref top, (nuint)x));
            Add(low, rows.FirstShare, ref a, ref b);
            Add(high, rows.FirstShare, ref c, ref d);
            (low, high) = Vector128.Widen(Vector128.LoadUnsafe(ref top, lastRow + (nuint)x));
            Add(low, rows.LastShare, ref a, ref b);
            Add(high, rows.LastShare, ref c, ref d);
            for (nuint row = step; row < lastRow; )
            {
                low = high = default;
                for (nuint end = Math.Min(lastRow, row + (RowsPerSum * step)); row < end; row += step)
                {
                    Vector128<byte> strip = Vector128.LoadUnsafe(ref top, row + (nuint)x);
                    low += Vector128.WidenLower(strip);
                    high += Vector128.WidenUpper(strip);
                }

                Add(low, 1, ref a, ref b);
                Add(high, 1, ref c, ref d);
            }

            Span<float> target = sums.Slice(x, Lanes);
            a.CopyTo(target);
            b.CopyTo(target[4..]);
            c.CopyTo(target[8..]);
            d.CopyTo(target[12..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        Vector128<ushort> values,
        float share,
        ref Vector128<float> lower,
        ref Vector128<float> upper
    )
    {
        lower += Vector128.ConvertToSingle(Vector128.WidenLower(values).AsInt32()) * share;
        upper += Vector128.ConvertToSingle(Vector128.WidenUpper(values).AsInt32()) * share;
    }

    private static void SumNarrowRows(ReadOnlySpan<byte> pixels, int stride, Extent rows, Span<float> sums)
    {
        for (int x = 0; x < sums.Length; x++)
        {
            sums[x] =
                (pixels[(rows.First * stride) + x] * rows.FirstShare)
                + (pixels[(rows.Last * stride) + x] * rows.LastShare);
            for (int y = rows.First + 1; y < rows.Last; y++)
            {
                sums[x] += pixels[(y * stride) + x];
            }
        }
    }

    /// <summary>The pixels that a cell covers along one axis, with the shares of the two at its ends.</summary>
    private readonly record struct Extent(int First, int Last, float FirstShare, float LastShare, float Length)
    {
        public static Extent Of(double origin, double step, int index, int limit)
        {
            double from = Math.Clamp(origin + (index * step), 0, limit),
                to = Math.Clamp(origin + ((index + 1) * step), 0, limit);
            int first = Math.Min((int)from, limit - 1),
                last = Math.Max(first, (int)Math.Ceiling(to) - 1);
            return first == last
                ? new Extent(first, last, 1, 0, 1)
                : new Extent(first, last, (float)(first + 1 - from), (float)(to - last), (float)(to - from));
        }
    }
}
