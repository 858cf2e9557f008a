using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// The one kernel that the network, and its training, spend their time in. Matrices are stored row by row.
/// </summary>
internal static class MatrixProduct
{
    /// <summary>The target's rows must be a multiple of the first, and its columns of the second.</summary>
    public const int RowStep = 4,
        ColumnStep = 16;

    /// <summary><c>target += left * right</c>, where right and target have so many columns.</summary>
    public static void Add(Span<float> target, ReadOnlySpan<float> left, ReadOnlySpan<float> right, int columns) =>
        Add(target, left, right.Length / columns, 1, right, columns);

    /// <summary><c>target += transpose(left) * right</c>.</summary>
    public static void AddTransposed(
        Span<float> target,
        ReadOnlySpan<float> left,
        ReadOnlySpan<float> right,
        int columns
    ) => Add(target, left, 1, target.Length / columns, right, columns);

    private static void Add(
        Span<float> target,
        ReadOnlySpan<float> left,
        int rowStride,
        int termStride,
        ReadOnlySpan<float> right,
        int columns
    )
    {
        int rows = target.Length / columns,
            terms = right.Length / columns,
            lanes = Vector<float>.Count;
        if (rows % RowStep != 0 || columns % (2 * lanes) != 0 || left.Length < rows * terms)
        {
            throw new ArgumentException("The matrices do not fit one another, or the tiles.");
        }

        for (int row = 0; row < rows; row += RowStep)
        {
            for (int column = 0; column < columns; column += 2 * lanes)
            {
                AddTile(
                    ref target[(row * columns) + column],
                    ref Unsafe.Add(ref MemoryMarshal.GetReference(left), row * rowStride),
                    (nuint)rowStride,
                    (nuint)termStride,
                    ref Unsafe.Add(ref MemoryMarshal.GetReference(right), column),
                    (nuint)columns,
                    (nuint)terms
                );
            }
        }
    }

    /// <summary>Four rows by two vectors, which stay in registers.</summary>
    private static void AddTile(
        ref float target,
        ref float left,
        nuint rowStride,
        nuint termStride,
        ref float right,
        nuint columns,
        nuint terms
    )
    {
        nuint lanes = (nuint)Vector<float>.Count;
        Vector<float> a0 = default,
            a1 = default,
            b0 = default,
            b1 = default;
        Vector<float> c0 = default,
            c1 = default,
            d0 = default,
            d1 = default;
        for (nuint term = 0, at = 0, from = 0; term < terms; term++, at += termStride, from += columns)
        {
            Vector<float> first = Vector.LoadUnsafe(ref right, from),
                second = Vector.LoadUnsafe(ref right, from + lanes);
            var factor = new Vector<float>(Unsafe.Add(ref left, at));
            a0 = Vector.MultiplyAddEstimate(factor, first, a0);
            a1 = Vector.MultiplyAddEstimate(factor, second, a1);
            factor = new Vector<float>(Unsafe.Add(ref left, at + rowStride));
            b0 = Vector.MultiplyAddEstimate(factor, first, b0);
            b1 = Vector.MultiplyAddEstimate(factor, second, b1);
            factor = new Vector<float>(Unsafe.Add(ref left, at + (2 * rowStride)));
            c0 = Vector.MultiplyAddEstimate(factor, first, c0);
            c1 = Vector.MultiplyAddEstimate(factor, second, c1);
            factor = new Vector<float>(Unsafe.Add(ref left, at + (3 * rowStride)));
            d0 = Vector.MultiplyAddEstimate(factor, first, d0);
            d1 = Vector.MultiplyAddEstimate(factor, second, d1);
        }

        AddPair(ref target, a0, a1);
        AddPair(ref Unsafe.Add(ref target, columns), b0, b1);
        AddPair(ref Unsafe.Add(ref target, 2 * columns), c0, c1);
        AddPair(ref Unsafe.Add(ref target, 3 * columns), d0, d1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPair(ref float target, Vector<float> first, Vector<float> second)
    {
        nuint lanes = (nuint)Vector<float>.Count;
        (Vector.LoadUnsafe(ref target) + first).StoreUnsafe(ref target);
        (Vector.LoadUnsafe(ref target, lanes) + second).StoreUnsafe(ref target, lanes);
    }
}
