using System.Numerics;

namespace EdgeVitals.Core.Signals;

/// <summary>
/// Smoothness-priors detrending (Tarvainen 2002): subtracts <c>(I + lambda^2 D2'D2)^-1 z</c> from <c>z</c>. The matrix
/// has five diagonals, so it is factored as L D L' once for each length and a signal costs a few operations per sample.
/// </summary>
internal sealed class Detrender
{
    private readonly double _lambdaSquared;
    private readonly double _sampleHz;
    private readonly double[] _inverseDiagonal,
        _first,
        _second,
        _trend;
    private int _length;

    /// <param name="cutoffHz">The frequency that keeps half of its amplitude.</param>
    public Detrender(int maxLength, double sampleHz, double cutoffHz)
    {
        _sampleHz = sampleHz;
        _lambdaSquared = 1 / Curvature(cutoffHz);
        _inverseDiagonal = new double[maxLength];
        _first = new double[maxLength];
        _second = new double[maxLength];
        _trend = new double[maxLength];
    }

    /// <summary>The share of a tone's amplitude that is kept, away from the signal's ends.</summary>
    public double Gain(double hertz) => 1 - (1 / (1 + (_lambdaSquared * Curvature(hertz))));

    public void Apply(Span<float> signal)
    {
        int n = signal.Length;
        if (n != _length)
        {
            Factor(n);
        }

        double near = 0,
            far = 0;
        for (int i = 0; i < n; i++)
        {
            double next = signal[i] - (_first[i] * near) - (_second[i] * far);
            far = near;
            near = next;
            _trend[i] = near * _inverseDiagonal[i];
        }

        near = far = 0;
        for (int i = n - 1; i >= 0; i--)
        {
            double next = _trend[i] - (i + 1 < n ? _first[i + 1] * near : 0) - (i + 2 < n ? _second[i + 2] * far : 0);
            far = near;
            near = next;
            signal[i] -= (float)near;
        }
    }

    /// <summary>
    /// Four signals at once. Single precision is enough for signals that a band-pass has already centred.
    /// </summary>
    public void Apply(Span<Vector4> signals)
    {
        int n = signals.Length;
        if (n != _length)
        {
            Factor(n);
        }

        Span<Vector4> trend = stackalloc Vector4[n];
        Vector4 near = default,
            far = default;
        for (int i = 0; i < n; i++)
        {
            Vector4 next = signals[i] - ((float)_second[i] * far) - ((float)_first[i] * near);
            trend[i] = next * (float)_inverseDiagonal[i];
            far = near;
            near = next;
        }

        near = far = default;
        for (int i = n - 1; i >= 0; i--)
        {
            Vector4 next =
                trend[i]
                - ((float)_second[Math.Min(i + 2, n - 1)] * far)
                - ((float)_first[Math.Min(i + 1, n - 1)] * near);
            signals[i] -= next;
            far = near;
            near = next;
        }
    }

    private double Curvature(double hertz) => Math.Pow(2 - (2 * Math.Cos(Math.Tau * hertz / _sampleHz)), 2);

    private void Factor(int n)
    {
        _length = n;
        double near = 0,
            far = 0;
        for (int i = 0; i < n; i++)
        {
            // Row i of D2'D2 gathers the second differences that start at i - 2, i - 1 and i, where those exist.
            int before = i >= 2 ? 1 : 0,
                middle = i >= 1 && i + 1 < n ? 1 : 0,
                after = i + 2 < n ? 1 : 0;
            _second[i] = i >= 2 ? _lambdaSquared / far : 0;
            _first[i] =
                i >= 1 ? ((-2 * _lambdaSquared * (before + middle)) - (_second[i] * far * _first[i - 1])) / near : 0;
            double diagonal = 1 + (_lambdaSquared * (before + (4 * middle) + after));
            double next = diagonal - (_first[i] * _first[i] * near) - (_second[i] * _second[i] * far);
            far = near;
            near = next;
            _inverseDiagonal[i] = 1 / near;
        }
    }
}
