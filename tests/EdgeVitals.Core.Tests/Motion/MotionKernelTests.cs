using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Tests.Motion;

public class MotionKernelTests
{
    [Fact]
    public void CellReader_AtAnySizeAndPlace_AgreesWithAPlainMean()
    {
        var random = new Random(1);
        for (int run = 0; run < 40; run++)
        {
            int side = run == 0 ? FrameFormat.MaxSide : random.Next(8, run % 4 == 0 ? 2200 : 500);
            using var frame = new Frame(
                new FrameFormat(side, run == 0 ? side : random.Next(8, 1200), PixelLayout.Mono)
            );
            random.NextBytes(frame.Bytes);
            frame.Bytes[..(frame.Bytes.Length / 2)].Fill(run == 0 ? (byte)255 : (byte)run);
            double left = random.Next(2) * random.NextDouble() * side / 2;
            var grid = new BlockGrid(new Box(left, 0, side - left, frame.Format.Height));
            var reader = new CellReader(grid);
            float[] cells = new float[grid.Count * BlockGrid.CellsPerBlock];

            reader.Read(frame.Brightness, cells);

            Assert.InRange(grid.Count, 0, BlockSet.Capacity);
            for (int cell = 0; cell < cells.Length; cell += 7)
            {
                Assert.Equal(PlainMean(frame.Brightness, grid, reader, cell), cells[cell], 1e-3);
            }
        }
    }

    private static double PlainMean(Plane plane, BlockGrid grid, CellReader reader, int cell)
    {
        Box block = grid.BoxOf(cell / BlockGrid.CellsPerBlock);
        (int row, int column) = Math.DivRem(cell % BlockGrid.CellsPerBlock, BlockGrid.CellsAcross);
        double sum = 0;
        for (int index = 0; index < reader.RowsPerCell; index++)
        {
            foreach (
                byte level in plane
                    .Row((int)block.Y + (row * grid.CellPixels) + reader.RowAt(index))
                    .Slice((int)block.X + (column * grid.CellPixels), grid.CellPixels)
            )
            {
                sum += level;
            }
        }

        return sum / (reader.RowsPerCell * grid.CellPixels);
    }
}
