using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification.Video;

/// <summary>
/// Where a grid's samples lie along one side of a plane: sample i is on pixel <c>First + i * Step</c>.
/// </summary>
internal readonly record struct Spacing(double First, double Step, int Count)
{
    public static Spacing OfCells(int pixels, int cells) =>
        new((0.5 * pixels / cells) - 0.5, (double)pixels / cells, cells);

    /// <summary>The sample before a pixel, and how far the pixel is towards the next.</summary>
    public (int Index, float Share) Locate(int pixel)
    {
        double place = Math.Clamp((pixel - First) / Step, 0, Count - 1);
        return ((int)place, (float)(place - (int)place));
    }
}

/// <summary>
/// A linear resize of a grid of changes to the size of a plane, added to that plane and rounded in the same pass.
/// </summary>
internal sealed class LinearEnlarger(int width, int height, Spacing across, Spacing down)
{
    private const int Lanes = 16;

    /// <summary>Changes are lifted above zero by this, so that cutting off the fraction rounds them.</summary>
    private const short Lift = 256;

    private readonly (int Index, float Share)[] _columns = [.. Enumerable.Range(0, width).Select(across.Locate)];
    private readonly (int Index, float Share)[] _rows = [.. Enumerable.Range(0, height).Select(down.Locate)];
    private readonly float[] _lifted = new float[across.Count + 1];
    private float[] _above = new float[width],
        _below = new float[width];

    /// <summary>The target may be the source.</summary>
    public void Add(FloatImage changes, Plane source, Plane target)
    {
        Stretch(changes.Row(0), _below);
        for (int y = 0, loaded = -1; y < _rows.Length; y++)
        {
            for (; loaded < _rows[y].Index; loaded++)
            {
                (_above, _below) = (_below, _above);
                Stretch(changes.Row(Math.Min(loaded + 2, changes.Height - 1)), _below);
            }

            AddRow(source.Row(y)[..width], _rows[y].Share, target.Row(y)[..width]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Between(ref float above, ref float below, nuint x, Vector128<float> share)
    {
        Vector128<float> from = Vector128.LoadUnsafe(ref above, x);
        return Vector128.ConvertToInt32Native(from + ((Vector128.LoadUnsafe(ref below, x) - from) * share));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> AddEight(
        Vector128<ushort> pixels,
        ref float above,
        ref float below,
        nuint x,
        Vector128<float> share
    )
    {
        Vector128<short> change = Vector128.NarrowWithSaturation(
            Between(ref above, ref below, x, share),
            Between(ref above, ref below, x + 4, share)
        );
        return Vector128.Max(pixels.AsInt16() + change - Vector128.Create(Lift), Vector128<short>.Zero).AsUInt16();
    }

    private void Stretch(ReadOnlySpan<float> cells, Span<float> row)
    {
        Span<float> lifted = _lifted;
        for (int i = 0; i < lifted.Length; i++)
        {
            lifted[i] = Math.Clamp(cells[Math.Min(i, cells.Length - 1)], -255, 255) + Lift + 0.5f;
        }

        ReadOnlySpan<(int Index, float Share)> columns = _columns;
        for (int x = 0; x < columns.Length; x++)
        {
            (int i, float share) = columns[x];
            row[x] = lifted[i] + ((lifted[i + 1] - lifted[i]) * share);
        }
    }

    private void AddRow(ReadOnlySpan<byte> source, float share, Span<byte> target)
    {
        if (source.Length < Lanes)
        {
            for (int x = 0; x < source.Length; x++)
            {
                target[x] = (byte)
                    Math.Clamp(source[x] + (int)(_above[x] + ((_below[x] - _above[x]) * share)) - Lift, 0, 255);
            }

            return;
        }

        ref float above = ref MemoryMarshal.GetArrayDataReference(_above),
            below = ref MemoryMarshal.GetArrayDataReference(_below);
        var shares = Vector128.Create(share);
        nuint last = (nuint)(source.Length - Lanes);
        // The last vector overlaps the one before, so its pixels are read before any of them can have been written.
        Vector128<byte> end = Vector128.LoadUnsafe(in source[0], last);
        for (nuint next = 0; next < last + Lanes; next += Lanes)
        {
            nuint x = Math.Min(next, last);
            Vector128<byte> pixels = x == last ? end : Vector128.LoadUnsafe(in source[0], x);
            Vector128
                .NarrowWithSaturation(
                    AddEight(Vector128.WidenLower(pixels), ref above, ref below, x, shares),
                    AddEight(Vector128.WidenUpper(pixels), ref above, ref below, x + 8, shares)
                )
                .StoreUnsafe(ref target[0], x);
        }
    }
}
