using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Motion;

/// <summary>
/// Reduces a zone to the mean of each cell, stored block by block. Cells lie on whole pixels, which makes this far
/// cheaper than a resize.
/// </summary>
internal sealed class CellReader(BlockGrid grid)
{
    private const int Lanes = 8;

    /// <summary>
    /// Rows of a large cell are skipped down to about this many pixels, so that a large picture costs little more than
    /// a small one.
    /// </summary>
    private const int PixelsPerCell = 36;

    private readonly ushort[] _columns = new ushort[(grid.Columns * grid.BlockPixels) + Lanes];

    public int RowsPerCell { get; } = Math.Min(grid.CellPixels, Math.Max(2, PixelsPerCell / grid.CellPixels));

    /// <summary>Which of a cell's rows the one with this index is. They are spread evenly.</summary>
    public int RowAt(int index) => ((2 * index) + 1) * grid.CellPixels / (2 * RowsPerCell);

    public void Read(Plane plane, Span<float> cells)
    {
        for (int row = 0; row < grid.Rows * BlockGrid.CellsAcross && grid.Count > 0; row++)
        {
            Array.Clear(_columns);
            for (int index = 0; index < RowsPerCell; index++)
            {
                int start =
                    ((grid.Top + (row * grid.CellPixels) + RowAt(index)) * plane.Stride) + (grid.Left * plane.Step);
                ReadOnlySpan<byte> bytes = plane.Pixels.Slice(start, grid.Columns * grid.BlockPixels * plane.Step);
                if (plane.Step == 1)
                {
                    AddRow(bytes);
                }
                else
                {
                    AddPackedRow(MemoryMarshal.Cast<byte, ushort>(bytes));
                }
            }

            (int blockRow, int rowInBlock) = Math.DivRem(row, BlockGrid.CellsAcross);
            SumAcross(
                cells[((blockRow * grid.Columns * BlockGrid.CellsPerBlock) + (rowInBlock * BlockGrid.CellsAcross))..]
            );
        }
    }

    private void AddRow(ReadOnlySpan<byte> pixels)
    {
        ReadOnlySpan<Vector128<byte>> strips = MemoryMarshal.Cast<byte, Vector128<byte>>(pixels);
        Span<Vector128<ushort>> sums = MemoryMarshal.Cast<ushort, Vector128<ushort>>(_columns.AsSpan());
        for (int i = 0; i < strips.Length; i++)
        {
            sums[2 * i] += Vector128.WidenLower(strips[i]);
            sums[(2 * i) + 1] += Vector128.WidenUpper(strips[i]);
        }

        for (int x = strips.Length * Vector128<byte>.Count; x < pixels.Length; x++)
        {
            _columns[x] += pixels[x];
        }
    }

    /// <summary>In YUYV, brightness is the low byte of each pair.</summary>
    private void AddPackedRow(ReadOnlySpan<ushort> pairs)
    {
        ReadOnlySpan<Vector128<ushort>> strips = MemoryMarshal.Cast<ushort, Vector128<ushort>>(pairs);
        Span<Vector128<ushort>> sums = MemoryMarshal.Cast<ushort, Vector128<ushort>>(_columns.AsSpan());
        for (int i = 0; i < strips.Length; i++)
        {
            sums[i] += strips[i] & Vector128.Create((ushort)byte.MaxValue);
        }

        for (int x = strips.Length * Lanes; x < pairs.Length; x++)
        {
            _columns[x] += (byte)pairs[x];
        }
    }

    /// <summary>A cell of the largest frame has under 257 pixels read, so its sum fits 16 bits.</summary>
    private void SumAcross(Span<float> cells)
    {
        int width = grid.CellPixels,
            whole = (width - 1) / Lanes * Lanes,
            x = 0;
        Vector128<ushort> rest = Vector128.LessThan(
            Vector128<ushort>.Indices,
            Vector128.Create((ushort)(width - whole))
        );
        float scale = 1f / (width * RowsPerCell);
        ReadOnlySpan<ushort> columns = _columns;
        for (int block = 0; block < grid.Columns; block++)
        {
            foreach (ref float cell in cells.Slice(block * BlockGrid.CellsPerBlock, BlockGrid.CellsAcross))
            {
                Vector128<ushort> sum = Vector128.Create(columns.Slice(x + whole, Lanes)) & rest;
                for (int offset = 0; offset < whole; offset += Lanes)
                {
                    sum += Vector128.Create(columns.Slice(x + offset, Lanes));
                }

                cell = Vector128.Sum(sum) * scale;
                x += width;
            }
        }
    }
}
