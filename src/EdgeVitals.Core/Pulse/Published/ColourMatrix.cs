using MathNet.Numerics.LinearAlgebra;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// The patch's mean red, green and blue as the columns of a matrix, for the methods that mix them blindly.
/// </summary>
internal static class ColourMatrix
{
    /// <param name="prepare">Changes one channel, from 0 to 255, in place.</param>
    public static Matrix<double> Read(PulseWindow window, Action<float[]> prepare)
    {
        return Matrix<double>.Build.DenseOfColumnArrays(
            Column(PulseWindow.Red),
            Column(PulseWindow.Green),
            Column(PulseWindow.Blue)
        );

        double[] Column(int channel)
        {
            float[] column = new float[window.Length];
            window.CopyMean(channel, column);
            Filters.RemoveMean(column);
            prepare(column);
            return Array.ConvertAll(column, value => (double)value);
        }
    }

    /// <summary>
    /// A component's sign is arbitrary; this gives it green's, so that its beats point the same way from one second to
    /// the next.
    /// </summary>
    public static void CopyLikeGreen(Vector<double> component, Matrix<double> colours, Span<float> signal)
    {
        int sign = component.DotProduct(colours.Column(PulseWindow.Green)) < 0 ? -1 : 1;
        for (int i = 0; i < signal.Length; i++)
        {
            signal[i] = (float)(sign * component[i]);
        }
    }
}
