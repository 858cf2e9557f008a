namespace EdgeVitals.Core.Imaging;

/// <summary>The size and layout of a frame. Planes follow each other without padding; YUV is BT.601.</summary>
public readonly record struct FrameFormat
{
    public const int MaxSide = 4096;

    /// <param name="fullRange">
    /// Whether brightness runs from 0 to 255, not from 16 to 235. Always true of <see cref="PixelLayout.Gbr"/>.
    /// </param>
    /// <exception cref="InputException">The size is not positive, or is over the limit.</exception>
    public FrameFormat(int width, int height, PixelLayout layout, bool fullRange = false)
    {
        if (width is < 1 or > MaxSide || height is < 1 or > MaxSide)
        {
            throw new InputException(
                $"frames of {width}x{height} pixels are not supported: each side must be from 1 to {MaxSide}"
            );
        }

        Width = width;
        Height = height;
        Layout = layout;
        FullRange = fullRange || layout == PixelLayout.Gbr;
    }

    public int Width { get; }

    public int Height { get; }

    public PixelLayout Layout { get; }

    public bool FullRange { get; }

    public int PlaneCount => Layout == PixelLayout.Mono ? 1 : 3;

    public int ChromaShiftX => Layout is PixelLayout.Yuv420 or PixelLayout.Yuv422 ? 1 : 0;

    public int ChromaShiftY => Layout == PixelLayout.Yuv420 ? 1 : 0;

    public int ChromaWidth => (Width + ChromaShiftX) >> ChromaShiftX;

    public int ChromaHeight => (Height + ChromaShiftY) >> ChromaShiftY;

    public int ByteCount => (Width * Height) + ((PlaneCount - 1) * ChromaWidth * ChromaHeight);

    /// <summary>The colour, on a scale of 0 to 255 and unclipped, of one value (or one mean) from each plane.</summary>
    public Rgb ToRgb(float first, float second, float third)
    {
        if (Layout == PixelLayout.Gbr)
        {
            return new Rgb(third, first, second);
        }

        float y = FullRange ? first : (first - 16) * (255f / 219);
        if (Layout == PixelLayout.Mono)
        {
            return new Rgb(y, y, y);
        }

        float gain = FullRange ? 1 : 255f / 224;
        float u = (second - 128) * gain,
            v = (third - 128) * gain;
        return new Rgb(y + (1.402f * v), y - (0.344136f * u) - (0.714136f * v), y + (1.772f * u));
    }

    /// <summary>The inverse of <see cref="ToRgb"/>.</summary>
    public (float First, float Second, float Third) FromRgb(Rgb colour)
    {
        if (Layout == PixelLayout.Gbr)
        {
            return (colour.G, colour.B, colour.R);
        }

        float y = colour.Luma,
            gain = FullRange ? 1 : 224f / 255;
        return (
            FullRange ? y : 16 + (y * (219f / 255)),
            128 + ((colour.B - y) * gain / 1.772f),
            128 + ((colour.R - y) * gain / 1.402f)
        );
    }
}
