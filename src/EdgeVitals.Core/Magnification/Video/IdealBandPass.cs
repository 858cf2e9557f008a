using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification.Video;

/// <summary>
/// The Fourier transform of the window around a frame, with every bin outside the band set to zero, transformed back.
/// Only the middle sample is wanted, so the two transforms are folded into one weight per frame. Beyond the video's
/// ends the window holds its own mean.
/// </summary>
internal sealed class IdealBandPass : ITemporalFilter
{
    /// <summary>Puts the bins 7.5 bpm apart. Half of it is how long the frames themselves must be held.</summary>
    public const double WindowSeconds = 8;

    /// <summary>Keeps rounding in the frames' times from deciding which of them are in the window.</summary>
    private const double Slack = 1e-4;

    private readonly Queue<(double Time, float[] Values)> _window = new();
    private readonly Stack<float[]> _spare = new();
    private readonly List<double> _weights = [];
    private readonly int _firstBin,
        _lastBin;

    public IdealBandPass(double lowHz, double highHz)
    {
        _firstBin = (int)Math.Ceiling((lowHz * WindowSeconds) - Slack);
        _lastBin = (int)((highHz * WindowSeconds) + Slack);
        if (_firstBin > _lastBin)
        {
            _firstBin = _lastBin = Math.Max(1, (int)Math.Round((lowHz + highHz) / 2 * WindowSeconds));
        }
    }

    public void Push(double timeSeconds, ReadOnlySpan<float> values)
    {
        float[] copy = _spare.TryPop(out float[]? spare) ? spare : new float[values.Length];
        values.CopyTo(copy);
        _window.Enqueue((timeSeconds, copy));
    }

    public void Read(double timeSeconds, float gain, Span<float> changes)
    {
        while (_window.Peek().Time < timeSeconds - (WindowSeconds / 2) - Slack)
        {
            _spare.Push(_window.Dequeue().Values);
        }

        _weights.Clear();
        double first = _window.Peek().Time,
            last = first,
            total = 0;
        foreach ((double time, _) in _window)
        {
            if (time < timeSeconds + (WindowSeconds / 2) - Slack)
            {
                _weights.Add(Kernel(time - timeSeconds));
                last = time;
                total = total + _weights[^1];
            }
        }

        changes.Clear();
        double scale = gain * (last - first) / Math.Max(1, _weights.Count - 1);
        int index = 0;
        foreach ((_, float[] values) in _window)
        {
            if (index < _weights.Count)
            {
                Vectors.Mix(changes, 1, values, (float)(scale * (_weights[index++] - (total / _weights.Count))));
            }
        }
    }

    private double Kernel(double seconds)
    {
        double sum = 0;
        for (int bin = _firstBin; bin <= _lastBin; bin++)
        {
            sum += Math.Cos(Math.Tau * bin * seconds / WindowSeconds);
        }

        return 2 * sum / WindowSeconds;
    }
}
