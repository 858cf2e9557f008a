using System.Collections.Concurrent;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Sensor.Examining;

/// <summary>
/// The thread on which the face models run and the gallery is used, so that neither delays a reading. It starts with
/// its first job. Each caller waits for one job before it gives the next, which bounds the queue.
/// </summary>
internal sealed class FaceWorker : IDisposable
{
    private readonly BlockingCollection<Action> _jobs = [];
    private readonly Lazy<Task> _thread;
    private readonly string? _modelsFolder;
    private FaceReader? _reader;

    public FaceWorker(Settings settings)
    {
        _modelsFolder = settings.Faces.ModelsDir;
        _thread = new(() =>
            Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        );
    }

    /// <summary>Models that were missing are looked for again each time, so installing them needs no restart.</summary>
    public Task<T> ReadAsync<T>(Func<FaceReader, T> job) =>
        RunAsync(() => job(_reader ??= new FaceReader(_modelsFolder)));

    /// <summary>Jobs run in the order in which they are given.</summary>
    public Task<T> RunAsync<T>(Func<T> job)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _ = _thread.Value;
        _jobs.Add(() =>
        {
            try
            {
                done.SetResult(job());
            }
            catch (Exception problem)
            {
                done.SetException(problem);
            }
        });
        return done.Task;
    }

    /// <summary>A model must not be running when the process ends.</summary>
    public void Dispose()
    {
        _jobs.CompleteAdding();
        if (_thread.IsValueCreated)
        {
            _thread.Value.Wait(TimeSpan.FromSeconds(1));
        }
    }

    private void Work()
    {
        Thread.CurrentThread.Name = "faces";
        ThreadNiceness.GiveWay();
        foreach (Action job in _jobs.GetConsumingEnumerable())
        {
            job();
        }

        _reader?.Dispose();
    }
}
