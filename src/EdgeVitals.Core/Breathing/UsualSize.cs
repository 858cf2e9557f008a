namespace EdgeVitals.Core.Breathing;

/// <summary>
/// How large a patient's breaths usually are. It changes slowly, and sinks slowest, so that breaths which
/// fade away are still held against what they were.
/// </summary>
internal struct UsualSize
{
    /// <summary>It begins as the mean of this many seconds.</summary>
    private const int FirstSeconds = 20;

    private const float RisingSeconds = 600;
    private const float SinkingSeconds = 2400;

    private int _seconds;

    /// <summary>0 until a size has been added.</summary>
    public float Pixels { get; private set; }

    /// <summary>Call in each second that has a rate.</summary>
    public void Add(float pixels)
    {
        _seconds = Math.Min(_seconds + 1, FirstSeconds);
        float seconds =
            _seconds < FirstSeconds ? _seconds
            : pixels > Pixels ? RisingSeconds
            : SinkingSeconds;
        Pixels = float.Lerp(Pixels, pixels, 1 / seconds);
    }
}
