namespace EdgeVitals.Core.Imaging;

/// <summary>
/// Mean colours straight from a frame's planes: the planes are reduced first, and only the cells are converted.
/// </summary>
internal static class ColourGrid
{
    /// <summary>
    /// Fills <paramref name="cells"/> with every cell's red, then every cell's green, then every cell's blue.
    /// </summary>
    public static void Read(Frame frame, Box box, int side, Span<float> cells)
    {
        FrameFormat format = frame.Format;
        int count = side * side;
        AreaResize.Reduce(frame.InPlace(0), box, side, side, cells);
        double x = 1.0 / (1 << format.ChromaShiftX),
            y = 1.0 / (1 << format.ChromaShiftY);
        for (int plane = 1; plane < format.PlaneCount; plane++)
        {
            AreaResize.Reduce(
                frame.InPlace(plane),
                new Box(box.X * x, box.Y * y, box.Width * x, box.Height * y),
                side,
                side,
                cells[(plane * count)..]
            );
        }

        for (int i = 0; i < count; i++)
        {
            Rgb colour = format.ToRgb(cells[i], cells[count + i], cells[(2 * count) + i]);
            cells[i] = Math.Max(0, colour.R);
            cells[count + i] = Math.Max(0, colour.G);
            cells[(2 * count) + i] = Math.Max(0, colour.B);
        }
    }

    public static Rgb Mean(Frame frame, Box box)
    {
        Span<float> cell = stackalloc float[3];
        Read(frame, box, 1, cell);
        return new Rgb(cell[0], cell[1], cell[2]);
    }
}
