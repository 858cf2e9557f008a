using System.Threading.Channels;

namespace EdgeVitals.Hosting.Services;

/// <summary>
/// Lets any thread tell one waiting loop that there is work. A call that comes before the wait is not lost.
/// </summary>
internal sealed class WakeupSignal
{
    private readonly Channel<bool> _signal = Channel.CreateBounded<bool>(1);

    public void Set() => _signal.Writer.TryWrite(true);

    public async Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        await ((Task)_signal.Reader.ReadAsync(deadline.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        cancellation.ThrowIfCancellationRequested();
    }
}
