using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// The rises and falls of a waveform, after it has been filtered to suit one kind of breathing. Which way is inward
/// cannot be seen from above, so both count alike. One object is used for waveform after waveform.
/// </summary>
internal sealed class Swings
{
    /// <summary>The time in which the filtered place sinks back, where it is to keep the slowest breath.</summary>
    public const double LongestMemorySeconds = 2.5;

    public const int WidestSmoothing = 21;

    private const int Samples = MotionHistory.Samples;
    private const double SampleHz = MotionHistory.SampleHz;

    /// <summary>Sizes are judged over this time.</summary>
    private const double LatestSeconds = 16;

    private readonly float[] _places = new float[Samples];
    private readonly float[] _smooth = new float[Samples];
    private readonly float[] _times = new float[Samples];
    private readonly float[] _sizes = new float[Samples];
    private int _length;
    private int _count;

    /// <summary>When each swing passed its middle, in seconds from the waveform's start.</summary>
    public ReadOnlySpan<float> Times => _times.AsSpan(0, _count);

    public ReadOnlySpan<float> Sizes => _sizes.AsSpan(0, _count);

    /// <summary>The mean square of the latest smoothed places.</summary>
    public float Power => Vectors.Dot(Latest, Latest) / Math.Max(1, Latest.Length);

    private ReadOnlySpan<float> Latest =>
        _smooth.AsSpan(0, _length)[Math.Max(0, _length - (int)(LatestSeconds * SampleHz))..];

    /// <summary>The smoothing that keeps breaths of this rate, and little that is faster.</summary>
    public static int SmoothingFor(double bpm) => (int)Math.Clamp(0.4 * 60 * SampleHz / bpm, 1, WidestSmoothing);

    /// <summary>Takes a waveform, with the history's leak undone and another put in its place.</summary>
    public void Load(ReadOnlySpan<float> places, double memorySeconds)
    {
        float leak = (float)Math.Exp(-1 / (memorySeconds * SampleHz));
        _length = places.Length;
        for (int i = 0; i < _length; i++)
        {
            _places[i] =
                i == 0 ? places[0] : (leak * _places[i - 1]) + places[i] - (MotionHistory.Leak * places[i - 1]);
        }
    }

    /// <summary>A running mean that looks back only. Before the waveform began, the place was zero.</summary>
    public void Smooth(int width)
    {
        float sum = 0;
        for (int i = 0; i < _length; i++)
        {
            sum += _places[i] - (i >= width ? _places[i - width] : 0);
            _smooth[i] = sum / width;
        }
    }

    /// <summary>
    /// From the lowest tenth of the latest places to the highest, which one sigh does not stretch much.
    /// </summary>
    public float Range()
    {
        Span<float> sorted = stackalloc float[Latest.Length];
        Latest.CopyTo(sorted);
        sorted.Sort();
        return sorted.IsEmpty ? 0 : sorted[^((sorted.Length / 10) + 1)] - sorted[sorted.Length / 10];
    }

    /// <summary>Notes each swing that has ended, but for the first, whose beginning was not seen.</summary>
    public void Find(float threshold)
    {
        _count = 0;
        int direction = 0;
        int start = -1;
        int lowest = 0;
        int highest = 0;
        for (int i = 1; i < _length; i++)
        {
            lowest = _smooth[i] < _smooth[lowest] ? i : lowest;
            highest = _smooth[i] > _smooth[highest] ? i : highest;
            bool rises = direction <= 0 && _smooth[i] - _smooth[lowest] > threshold;
            bool falls = direction >= 0 && _smooth[highest] - _smooth[i] > threshold;
            if (!rises && !falls)
            {
                continue;
            }

            int extreme = rises ? lowest : highest;
            if (start > 0)
            {
                Add(start, extreme);
            }

            direction = rises ? 1 : -1;
            start = extreme;
            lowest = i;
            highest = i;
        }

        // A chest may rest long at the end of a swing, so the last one counts once it has stopped growing.
        int end = direction > 0 ? highest : lowest;
        bool isFull = _count > 0 && Math.Abs(_smooth[end] - _smooth[start]) > 0.7f * _sizes[_count - 1];
        if (isFull && end < _length - 2)
        {
            Add(start, end);
        }
    }

    /// <summary>How many swings came in the last so many seconds.</summary>
    public int Within(double seconds)
    {
        int count = 0;
        while (count < _count && _times[_count - 1 - count] > (_length / SampleHz) - seconds)
        {
            count++;
        }

        return count;
    }

    /// <summary>A swing's time is where it passes its middle, since its ends are flat and noise moves them.</summary>
    private void Add(int start, int end)
    {
        float middle = (_smooth[start] + _smooth[end]) / 2;
        float size = _smooth[end] - _smooth[start];
        int before = end - 1;
        while (before > start && (_smooth[before] - middle) * size > 0)
        {
            before--;
        }

        float share = (middle - _smooth[before]) / (_smooth[before + 1] - _smooth[before]);
        _times[_count] = (float)((before + share) / SampleHz);
        _sizes[_count++] = Math.Abs(size);
    }
}
