using System.Numerics;
using System.Runtime.CompilerServices;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Simulation;

/// <summary>A colour laid over what is behind it. The colour is already multiplied by its cover.</summary>
internal readonly record struct Paint(Rgb Colour, float Cover)
{
    public static Paint Solid(Rgb colour, double cover = 1) => new(colour * (float)cover, (float)cover);

    public Paint Under(Rgb colour, double cover) =>
        cover <= 0
            ? this
            : new((Colour * (float)(1 - cover)) + (colour * (float)cover), (float)((Cover * (1 - cover)) + cover));
}

/// <summary>
/// A picture that is drawn once and then laid on each frame, shifted by any fraction of a pixel. It has one way of
/// changing, the pulse of a face or the breath of a chest, stored as the difference that it makes and added in any
/// amount.
/// </summary>
internal sealed class Layer
{
    private readonly int _left,
        _top,
        _width,
        _height;
    private readonly float[][] _colour,
        _change;
    private readonly float[] _cover;

    /// <param name="draw">The paint at a point of the frame, and what one unit of change adds to its colour.</param>
    public Layer(Box bounds, Func<double, double, (Paint Paint, Rgb Change)> draw)
    {
        (_left, _top) = ((int)Math.Floor(bounds.X), (int)Math.Floor(bounds.Y));
        (_width, _height) = ((int)bounds.Width + 2, (int)bounds.Height + 2);
        int size = (_width * _height) + Vector<float>.Count;
        _colour = [new float[size], new float[size], new float[size]];
        _change = [new float[size], new float[size], new float[size]];
        _cover = new float[size];
        for (int i = 0; i < _width * _height; i++)
        {
            (Paint paint, Rgb change) = draw(_left + (i % _width) + 0.5, _top + (i / _width) + 0.5);
            (_colour[0][i], _colour[1][i], _colour[2][i]) = paint.Colour;
            (_change[0][i], _change[1][i], _change[2][i]) = change;
            _cover[i] = paint.Cover;
        }
    }

    public void LayOn(Canvas canvas, (double X, double Y) shift, float amount)
    {
        int wholeX = (int)Math.Ceiling(shift.X),
            wholeY = (int)Math.Ceiling(shift.Y),
            left = _left + wholeX,
            top = _top + wholeY;
        var taps = new Taps((float)(wholeX - shift.X), (float)(wholeY - shift.Y), _width);
        int from = Math.Max(0, left),
            count = Math.Min(canvas.Width, left + _width - 1) - from;
        for (int y = Math.Max(0, top); y < Math.Min(canvas.Height, top + _height - 1); y++)
        {
            int source = ((y - top) * _width) + from - left,
                target = (y * canvas.Stride) + from;
            for (int x = 0; x < count; x += Vector<float>.Count)
            {
                Vector<float> cover = taps.Read(_cover, source + x);
                if (cover == Vector<float>.Zero)
                {
                    continue;
                }

                // The last strip runs past the layer's edge, where it must leave the canvas alone.
                Vector<int> within = Vector.LessThan(Vector<int>.Indices, new Vector<int>(count - x));
                for (int channel = 0; channel < 3; channel++)
                {
                    var behind = new Vector<float>(canvas.Channels[channel], target + x);
                    Vector<float> colour =
                        taps.Read(_colour[channel], source + x) + (taps.Read(_change[channel], source + x) * amount);
                    Vector
                        .ConditionalSelect(within, colour + (behind * (Vector<float>.One - cover)), behind)
                        .CopyTo(canvas.Channels[channel], target + x);
                }
            }
        }
    }

    /// <summary>Bilinear interpolation at one fraction of a pixel.</summary>
    private readonly record struct Taps(float Right, float Down, int Stride)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Read(float[] plane, int at) =>
            Right == 0 && Down == 0
                ? new Vector<float>(plane, at)
                : (
                    ((new Vector<float>(plane, at) * (1 - Right)) + (new Vector<float>(plane, at + 1) * Right))
                    * (1 - Down)
                )
                    + (
                        (
                            (new Vector<float>(plane, at + Stride) * (1 - Right))
                            + (new Vector<float>(plane, at + Stride + 1) * Right)
                        ) * Down
                    );
    }
}
