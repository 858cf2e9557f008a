using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Films;

/// <summary>Paints a sitter in a room, frame by frame, with a pulse, movement and a sensor's noise.</summary>
internal sealed class Studio
{
    /// <summary>The sitter is painted this many pixels past the picture, and moves no further.</summary>
    public const int MarginPixels = 8;

    /// <summary>In face widths: the sitter gives way to the room between these distances.</summary>
    private const double SitterReach = 1.0,
        RoomReach = 1.35;

    private readonly Dice _dice;
    private readonly double _noise;
    private readonly bool _isColourNoisy;
    private readonly Layers[] _planes;
    private readonly float[] _moving,
        _row;

    public Studio(Dice dice, Sitter sitter, bool isGrey)
    {
        _dice = dice;
        double faceWidth = dice.LogUniform(50, 170),
            widths = dice.Uniform(1.4, Math.Min(4.5, 330 / faceWidth));
        int width = 8 * (int)Math.Ceiling(faceWidth * widths / 8),
            height = 8 * (int)(width * dice.Uniform(0.95, 1.15) / 8);
        Format = new FrameFormat(width, height, PixelLayout.Yuv420);
        double angle = dice.Chance(0.7) ? dice.Gaussian(0.05) : dice.Angle();
        Face = new Face(width * dice.Uniform(0.46, 0.54), height * dice.Uniform(0.46, 0.54), faceWidth, angle, 1);
        _noise = dice.Chance(0.06) ? 0 : dice.LogUniform(0.7, 6);
        _isColourNoisy = !isGrey;
        _planes = [new Layers(width, height), new Layers(width / 2, height / 2), new Layers(width / 2, height / 2)];
        _moving = new float[_planes[0].Sitter.Length];
        _row = new float[width];
        Paint(sitter, isGrey);
    }

    public FrameFormat Format { get; }

    public Face Face { get; }

    /// <param name="blood">The relative loss of green.</param>
    public void Expose(Frame frame, float blood, Vector2 shiftPixels)
    {
        for (int index = 0; index < _planes.Length; index++)
        {
            Layers layers = _planes[index];
            Span<float> moving = _moving.AsSpan(0, layers.Sitter.Length),
                row = _row.AsSpan(0, layers.Width);
            layers.Sitter.CopyTo(moving);
            Vectors.Mix(moving, 1, layers.Blood, -blood);
            Vector2 from = new Vector2(MarginPixels) - (shiftPixels / (index == 0 ? 1 : 2));
            float right = from.X % 1,
                below = from.Y % 1;
            float noise = (float)(
                index == 0 ? _noise
                : _isColourNoisy ? 0.7 * _noise
                : 0
            );
            for (int y = 0; y < layers.Height; y++)
            {
                Span<float> source = moving[(((y + (int)from.Y) * layers.Stride) + (int)from.X)..];
                layers.Room.AsSpan(y * layers.Width, layers.Width).CopyTo(row);
                Vectors.Mix(row, 1, source, (1 - right) * (1 - below));
                Vectors.Mix(row, 1, source[1..], right * (1 - below));
                Vectors.Mix(row, 1, source[layers.Stride..], (1 - right) * below);
                Vectors.Mix(row, 1, source[(layers.Stride + 1)..], right * below);
                Vectors.Mix(row, 1, _dice.Noise(row.Length), noise);
                Span<byte> target = frame.Plane(index).Row(y);
                for (int x = 0; x < row.Length; x++)
                {
                    target[x] = (byte)Math.Clamp(float.ConvertToIntegerNative<int>(row[x] + 0.5f), 0, 255);
                }
            }
        }
    }

    private void Paint(Sitter sitter, bool isGrey)
    {
        Rgb light =
            new Rgb((float)_dice.Uniform(0.9, 1.1), 1, (float)_dice.Uniform(0.8, 1.1))
            * (float)_dice.Uniform(0.4, 1.05);
        Rgb wall = sitter(-1.3, -0.5) * (float)_dice.Uniform(0.4, 1);
        var bloodColour = new Rgb((float)_dice.Uniform(0.25, 0.65), 1, (float)_dice.Uniform(0.45, 0.9));
        double grain = _dice.LogUniform(2, 25),
            texture = _dice.Uniform(0, 0.3),
            lean = _dice.Gaussian(0.5);
        for (int index = 0; index < _planes.Length; index++)
        {
            Layers layers = _planes[index];
            int scale = index == 0 ? 1 : 2;
            for (int y = -MarginPixels; y < layers.Height + MarginPixels; y++)
            {
                for (int x = -MarginPixels; x < layers.Width + MarginPixels; x++)
                {
                    (double across, double down) = Face.Locate((x + 0.5) * scale, (y + 0.5) * scale);
                    float near = (float)
                        Math.Clamp((RoomReach - double.Hypot(across, down)) / (RoomReach - SitterReach), 0, 1);
                    double skin = Math.Clamp(6 * (1 - double.Hypot(across / 0.48, (down - 0.05) / 0.8)), 0, 1);
                    double flush =
                        skin * Math.Max(0.2, 1 + (lean * down) + (0.3 * Math.Cos(9 * across) * Math.Cos(7 * down)));
                    Rgb colour = sitter(across, down);
                    int at = ((y + MarginPixels) * layers.Stride) + x + MarginPixels;
                    layers.Sitter[at] = Level((colour - wall) * near) - Level(default);
                    layers.Blood[at] = Level(colour * bloodColour * (float)flush) - Level(default);
                    if (x >= 0 && x < layers.Width && y >= 0 && y < layers.Height)
                    {
                        double pattern =
                            texture * (1 - near) * Math.Sin(grain * across) * Math.Sin((grain * down) + across);
                        layers.Room[(y * layers.Width) + x] = Level(wall * (float)(1 + pattern));
                    }
                }
            }

            float Level(Rgb colour)
            {
                (float luma, float blue, float red) = Format.FromRgb(colour * light);
                return index == 0 ? luma
                    : isGrey ? 128
                    : index == 1 ? blue
                    : red;
            }
        }
    }

    /// <summary>One plane of the still room, of what the sitter adds to it, and of what blood takes away.</summary>
    private sealed class Layers(int width, int height)
    {
        public int Width => width;

        public int Height => height;

        public int Stride => width + (2 * MarginPixels);

        public float[] Room { get; } = new float[width * height];

        public float[] Sitter { get; } = new float[(width + (2 * MarginPixels)) * (height + (2 * MarginPixels))];

        public float[] Blood { get; } = new float[(width + (2 * MarginPixels)) * (height + (2 * MarginPixels))];
    }
}
