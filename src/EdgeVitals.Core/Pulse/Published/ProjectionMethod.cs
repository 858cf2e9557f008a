using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// A method that projects short stretches of colour, each divided by its own mean, onto two axes, mixes the two so that
/// distortions cancel, and adds the overlapping results. Both axes are blind to grey, so a monochrome picture gives no
/// signal.
/// </summary>
internal abstract class ProjectionMethod(Rgb firstAxis, Rgb secondAxis) : SignalMethod
{
    /// <summary>1.6 s, as in both papers: one beat at the lowest rate.</summary>
    protected const int Stretch = 48;

    /// <summary>A projection smaller than this is the rounding of three equal channels.</summary>
    private const float LeastSignal = 1e-6f;

    /// <summary>The samples from one stretch to the next.</summary>
    protected abstract int Hop { get; }

    protected sealed override double? Extract(PulseWindow window, Span<float> signal)
    {
        int n = signal.Length;
        Span<float> colours = stackalloc float[3 * n],
            first = stackalloc float[Stretch],
            second = stackalloc float[Stretch];
        for (int channel = 0; channel < 3; channel++)
        {
            window.CopyMean(channel, colours.Slice(channel * n, n));
        }

        signal.Clear();
        // From the end, so that the newest samples are always used.
        for (int start = n - Stretch; start >= 0; start -= Hop)
        {
            first.Clear();
            second.Clear();
            for (int channel = 0; channel < 3; channel++)
            {
                Span<float> stretch = colours.Slice((channel * n) + start, Stretch);
                float mean = Math.Max(1, Vectors.Sum(stretch) / Stretch);
                Vectors.Mix(first, 1, stretch, firstAxis[channel] / mean);
                Vectors.Mix(second, 1, stretch, secondAxis[channel] / mean);
            }

            Filters.RemoveMean(first);
            Filters.RemoveMean(second);
            Combine(first, second);
            Vectors.Mix(signal.Slice(start, Stretch), 1, first, Filters.Rms(first) > LeastSignal ? 1 : 0);
        }

        return null;
    }

    /// <summary>Leaves the stretch's pulse in <paramref name="first"/>, with the sign of green.</summary>
    protected abstract void Combine(Span<float> first, Span<float> second);
}
