using System.Numerics;

namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// The light that reaches the simulated sensor, in red, green and blue. Rows are padded so that vectors may run past
/// their ends.
/// </summary>
internal sealed class Canvas
{
    public Canvas(int width, int height)
    {
        Width = width;
        Height = height;
        Stride = width + (2 * Vector<float>.Count);
        Channels = [new float[Stride * height], new float[Stride * height], new float[Stride * height]];
    }

    public int Width { get; }

    public int Height { get; }

    public int Stride { get; }

    public float[][] Channels { get; }

    public void CopyTo(Canvas other)
    {
        for (int channel = 0; channel < 3; channel++)
        {
            Channels[channel].CopyTo(other.Channels[channel], 0);
        }
    }
}
