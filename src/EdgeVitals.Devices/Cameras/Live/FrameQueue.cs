using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Frames on their way from capture to analysis. Adding never waits: when it is full, the oldest frame goes.
/// </summary>
internal sealed class FrameQueue
{
    // Beyond those that wait for a waking, half a second at 30 fps rides out a face search on a small box; large frames
    // get fewer places.
    private const int MaxFrames = 20,
        MinFrames = 3,
        MaxBytes = 32 << 20;

    /// <summary>
    /// A thread that wakes pays more for that, and for its cold caches, than a frame's analysis costs. So it is woken
    /// only by the first frame of each fifth of a second. Readings are not delayed, since a whole second begins a fifth
    /// too.
    /// </summary>
    private const int WakingsPerSecond = 5;

    /// <summary>For the last frames of a source, which no later one announces.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(250);

    private readonly Queue<Frame> _frames = new(MaxFrames);
    private long _dropped,
        _fifth = -1;

    public long Dropped => Interlocked.Read(ref _dropped);

    public void Add(Frame frame)
    {
        lock (_frames)
        {
            int places = Math.Clamp(MaxBytes / frame.Format.ByteCount, MinFrames, MaxFrames);
            while (_frames.Count >= places)
            {
                _frames.Dequeue().Dispose();
                Interlocked.Increment(ref _dropped);
            }

            _frames.Enqueue(frame);
            long fifth = (long)(frame.TimeSeconds * WakingsPerSecond);
            if (fifth != _fifth || _frames.Count > places / 4)
            {
                _fifth = fifth;
                Monitor.Pulse(_frames);
            }
        }
    }

    public Frame? Take(TimeSpan timeout)
    {
        lock (_frames)
        {
            bool isEndless = timeout == Timeout.InfiniteTimeSpan;
            for (
                TimeSpan left = timeout;
                _frames.Count == 0 && (isEndless || left > TimeSpan.Zero);
                left -= LongestSleep
            )
            {
                Monitor.Wait(_frames, isEndless || left > LongestSleep ? LongestSleep : left);
            }

            return _frames.TryDequeue(out Frame? frame) ? frame : null;
        }
    }
}
