using System.Numerics.Tensors;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Devices.Faces;

/// <summary>
/// Cuts a turned square out of a frame's planes as a model's input, and brightens it if the room is dim.
/// </summary>
internal static class ViewSampler
{
    /// <summary>
    /// A dim view is raised towards this mean level, but by no more than this gain, which would only show the model
    /// noise.
    /// </summary>
    private const float WantedLevel = 100,
        MaxGain = 6;

    public static void Fill(Frame frame, FaceView view, int side, Span<float> input) =>
        Fill(frame, view, new Box(0, 0, frame.Format.Width, frame.Format.Height), side, input);

    /// <param name="within">What lies outside this part of the frame is left black.</param>
    public static void Fill(Frame frame, FaceView view, Box within, int side, Span<float> input)
    {
        FrameFormat format = frame.Format;
        Plane luma = frame.InPlace(0),
            colour = frame.InPlace(format.PlaneCount / 2);
        ReadOnlySpan<byte> first = luma.Pixels,
            second = colour.Pixels,
            third = frame.InPlace(format.PlaneCount - 1).Pixels;
        (double sine, double cosine) = Math.SinCos(view.AngleRadians);
        float step = (float)(view.Side / side),
            stepX = (float)(cosine * step),
            stepY = (float)(sine * step),
            half = (side - 1) / 2f;
        float leftEdge = (float)Math.Max(0, within.X);
        float topEdge = (float)Math.Max(0, within.Y);
        int rightEdge = (int)Math.Min(format.Width, within.X + within.Width);
        int bottomEdge = (int)Math.Min(format.Height, within.Y + within.Height);
        int shiftX = format.ChromaShiftX;
        int shiftY = format.ChromaShiftY;

        // Every layout's conversion is linear, so it is worked out once.
        Rgb black = format.ToRgb(0, 0, 0),
            perFirst = format.ToRgb(1, 0, 0) - black,
            perSecond = format.ToRgb(0, 1, 0) - black,
            perThird = format.ToRgb(0, 0, 1) - black;

        // Four pixels spread over the step smooth the picture as it shrinks; when it grows they are the nearest four.
        int spread = Math.Max(1, (int)(step / 2));
        float sum = 0;
        int inside = 1;
        input.Clear();
        for (int row = 0; row < side; row++)
        {
            float x = (float)view.X - (half * stepX) - ((row - half) * stepY) - (spread / 2f),
                y = (float)view.Y - (half * stepY) + ((row - half) * stepX) - (spread / 2f);
            Span<float> target = input.Slice(row * side * 3, side * 3);
            for (int column = 0; column < side; column++, x += stepX, y += stepY)
            {
                int left = (int)x,
                    top = (int)y;
                if (x < leftEdge || y < topEdge || left + spread >= rightEdge || top + spread >= bottomEdge)
                {
                    continue;
                }

                (float right, float down) = spread == 1 ? (x - left, y - top) : (0.5f, 0.5f);
                int at = (top * luma.Stride) + (left * luma.Step),
                    below = at + (spread * luma.Stride),
                    beside = spread * luma.Step;
                int chroma = ((top >> shiftY) * colour.Stride) + ((left >> shiftX) * colour.Step);
                float level = float.Lerp(
                    float.Lerp(first[at], first[at + beside], right),
                    float.Lerp(first[below], first[below + beside], right),
                    down
                );
                float b = second[chroma],
                    c = third[chroma];
                float green = black.G + (perFirst.G * level) + (perSecond.G * b) + (perThird.G * c);
                target[3 * column] = black.R + (perFirst.R * level) + (perSecond.R * b) + (perThird.R * c);
                target[(3 * column) + 1] = green;
                target[(3 * column) + 2] = black.B + (perFirst.B * level) + (perSecond.B * b) + (perThird.B * c);
                sum = sum + green;
                inside = inside + 1;
            }
        }

        float gain = Math.Clamp(WantedLevel / (Math.Max(0, sum / inside) + 1), 1, MaxGain) / 127.5f;
        TensorPrimitives.Multiply(input, gain, input);
        TensorPrimitives.Subtract(input, 1, input);
        TensorPrimitives.Min(input, 1, input);
    }
}
