using EdgeVitals.Core.Oximetry;

namespace EdgeVitals.Devices.Oximeters;

/// <summary>
/// Polls an <see cref="Oximeter"/> on a thread of its own, so that a bus that hangs holds up nothing else.
/// </summary>
public sealed class OximeterReader : IDisposable
{
    private static readonly TimeSpan StopWait = TimeSpan.FromSeconds(1);

    private readonly Oximeter _oximeter;
    private readonly TimeProvider _time;
    private readonly long _start;
    private readonly Thread _thread;
    private volatile bool _stopping;
    private volatile string? _failure;

    /// <summary>Starts at once, and takes over <paramref name="oximeter"/>.</summary>
    public OximeterReader(Oximeter oximeter, TimeProvider time)
    {
        _oximeter = oximeter;
        _time = time;
        _start = time.GetTimestamp();
        _thread = new Thread(Run) { IsBackground = true, Name = "oximeter" };
        _thread.Start();
    }

    /// <summary>The newest reading, or <see cref="OximeterStatus.NoDevice"/> if that is stale.</summary>
    public OximeterReading Latest => State.Reading;

    public OximeterState State =>
        _oximeter.StateAt(Now) is var state && _failure is { } failure ? state with { Problem = failure } : state;

    private double Now => _time.GetElapsedTime(_start).TotalSeconds;

    public void Dispose()
    {
        _stopping = true;
        _thread.Join(StopWait);
    }

    private void Run()
    {
        using (_oximeter)
        {
            for (; !_stopping; Thread.Sleep(TimeSpan.FromSeconds(Oximeter.PollSeconds)))
            {
                try
                {
                    _oximeter.Poll(Now);
                    _failure = null;
                }
                catch (Exception bug) when (bug is not OutOfMemoryException)
                {
                    // The clip is optional: whatever goes wrong with it must not end the camera's readings.
                    _failure = $"internal error: {bug.Message}";
                    _oximeter.Dispose();
                    Thread.Sleep(TimeSpan.FromSeconds(Oximeter.RetrySeconds));
                }
            }
        }
    }
}
