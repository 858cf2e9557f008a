using System.Collections.Concurrent;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Postures;
using EdgeVitals.Devices.Faces;

namespace EdgeVitals.Devices.Poses;

/// <summary>
/// Runs the model on a thread of its own at low priority, so that a look never delays a frame or a vital. Beds take
/// turns, and each has at most one look waiting. The thread starts with the first look.
/// </summary>
public sealed class BackgroundPoseFinder(MoveNetFinder finder) : IPoseFinder, IDisposable
{
    private readonly BlockingCollection<(float[] Picture, PoseLook Look)> _waiting = [];
    private readonly ConcurrentQueue<float[]> _spare = new();
    private readonly Lock _starting = new();
    private Thread? _thread;
    private int _unfinished;

    public bool IsAvailable => finder.IsAvailable;

    /// <inheritdoc cref="MoveNetFinder.Fault"/>
    public string? Fault => finder.Fault;

    internal bool IsIdle => Volatile.Read(ref _unfinished) == 0;

    public void Start(Frame frame, PoseLook look)
    {
        float[] picture = _spare.TryDequeue(out float[]? spare) ? spare : new float[MoveNetModel.InputValues];
        MoveNetFinder.Sample(frame, look.View, picture);
        lock (_starting)
        {
            if (_waiting.IsAddingCompleted)
            {
                return;
            }

            Interlocked.Increment(ref _unfinished);
            _waiting.Add((picture, look));
            if (_thread is null)
            {
                _thread = new Thread(Work) { Name = "poses", IsBackground = true };
                _thread.Start();
            }
        }
    }

    public void Dispose()
    {
        lock (_starting)
        {
            _waiting.CompleteAdding();
        }

        finder.Dispose();
        _thread?.Join();
    }

    private void Work()
    {
        ThreadNiceness.GiveWay();
        foreach ((float[] picture, PoseLook look) in _waiting.GetConsumingEnumerable())
        {
            finder.Finish(picture, look);
            _spare.Enqueue(picture);
            Interlocked.Decrement(ref _unfinished);
        }
    }
}
