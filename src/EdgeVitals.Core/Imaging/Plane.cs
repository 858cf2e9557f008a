namespace EdgeVitals.Core.Imaging;

/// <summary>A view of one 8-bit plane, whose rows start <see cref="Stride"/> bytes apart.</summary>
public readonly ref struct Plane(Span<byte> pixels, int width, int height, int stride)
{
    public Span<byte> Pixels { get; } = pixels;

    public int Width { get; } = width;

    public int Height { get; } = height;

    public int Stride { get; } = stride;

    /// <summary>The bytes from one pixel to the next. It is 1, except from <see cref="Frame.InPlace"/>.</summary>
    public int Step { get; init; } = 1;

    /// <summary>From the row's first pixel to its last.</summary>
    public Span<byte> Row(int y) => Pixels.Slice(y * Stride, Width == 0 ? 0 : ((Width - 1) * Step) + 1);

    /// <summary>The same pixels as a shorter picture, for work that need not read every row.</summary>
    public Plane EveryNthRow(int n) => new(Pixels, Width, (Height + n - 1) / n, Stride * n) { Step = Step };
}
