using EdgeVitals.Core.Agreement;

namespace EdgeVitals.Core.Oximetry;

/// <summary>
/// The mean rate of the last beats of a contact pulse. A spectrum shows the commonest rate, which for an irregular
/// heart can lie 15 bpm from the number of beats in a minute; a clip's signal is clean enough to count them.
/// </summary>
internal sealed class BeatCounter
{
    /// <summary>
    /// As bedside monitors do, twelve beats are averaged: over no less than the camera's window, and no longer than the
    /// history.
    /// </summary>
    private const int Beats = 12;

    private const double HistorySeconds = 16,
        SampleHz = 50;

    /// <summary>
    /// The filters have not seen the whole of an upstroke that is nearer than this to either end of the history.
    /// </summary>
    private const double EdgeSeconds = 0.3;

    private readonly Queue<double> _history = new();
    private (double Time, double Value)? _previous;
    private double _next;

    private double End => (_history.Count / SampleHz) - EdgeSeconds;

    public void Push(double timeSeconds, double value)
    {
        (double before, double from) = _previous ?? (timeSeconds - 1, value);
        for (_next = _previous is null ? timeSeconds : _next; _next <= timeSeconds; _next += 1 / SampleHz)
        {
            _history.Enqueue(double.Lerp(from, value, (_next - before) / (timeSeconds - before)));
            if (_history.Count > HistorySeconds * SampleHz)
            {
                _history.Dequeue();
            }
        }

        _previous = (timeSeconds, value);
    }

    /// <summary>Null if too few of the beats can be told.</summary>
    /// <param name="roughBpm">Sets the length of the window.</param>
    public double? Rate(double roughBpm)
    {
        double window = Math.Min(End, Math.Max(BeatSeries.WindowSeconds, 60 * Beats / roughBpm));
        double[] beats = FindBeats();
        return beats.Length == 0 ? null : BeatSeries.FromTimes(beats).RateAt(beats[^1] - (window / 2), window);
    }

    /// <summary>Whether the last beat is under two intervals old.</summary>
    public bool IsBeating(double roughBpm) => FindBeats() is [.., double last] && End - last < 2 * 60 / roughBpm;

    private double[] FindBeats() =>
        [.. BeatFinder.InPpg([.. _history], SampleHz).Where(time => time > EdgeSeconds && time < End)];
}
