using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Blood reaches all of the skin at once. Chewing, a tremor or a codec's key frames brighten some cells and darken
/// others, and what fails to cancel shows in the mean. Sums of the same cells with scattered signs cancel the pulse
/// instead, and show how large that leftover can be.
/// </summary>
internal static class Patchiness
{
    /// <summary>Each pattern is a checkerboard of tiles of this many cells across and down.</summary>
    private static readonly (int Across, int Down)[] Patterns = [(1, 1), (2, 2), (1, 3), (3, 1)];

    /// <summary>Fills each lane of <paramref name="signals"/> with one scattered sum of the cells' greens.</summary>
    public static void Read(PulseWindow window, ReadOnlySpan<float> weights, Span<Vector4> signals)
    {
        Span<float> signed = stackalloc float[weights.Length],
            signal = stackalloc float[window.Length];
        for (int lane = 0; lane < Patterns.Length; lane++)
        {
            (int across, int down) = Patterns[lane];
            for (int cell = 0; cell < signed.Length; cell++)
            {
                int tile = (cell % window.GridSide / across) + (cell / window.GridSide / down);
                signed[cell] = tile % 2 == 0 ? weights[cell] : -weights[cell];
            }

            Vectors.Mix(signed, 1, weights, -Vectors.Sum(signed));
            window.CopyMagnified(PulseWindow.Green, signed, signal);
            for (int i = 0; i < signal.Length; i++)
            {
                signals[i][lane] = signal[i];
            }
        }
    }
}
