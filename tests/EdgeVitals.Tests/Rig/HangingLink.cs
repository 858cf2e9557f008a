using System.Net;
using System.Net.Sockets;

namespace EdgeVitals.Tests.Rig;

/// <summary>
/// A network between two loopback ports that can hang: it then closes nothing, and delivers all that it holds once it
/// wakes.
/// </summary>
internal sealed class HangingLink : IDisposable
{
    private readonly TcpListener _listener;
    private readonly CancellationTokenSource _stop = new();
    private readonly Gate _toTarget = new(),
        _fromTarget = new();

    public HangingLink(int targetPort)
    {
        _listener = new TcpListener(IPAddress.Loopback, Port);
        _listener.Start();
        _ = AcceptAsync(targetPort, _stop.Token);
    }

    public int Port { get; } = TestPorts.Next();

    /// <summary>Holds back only what the target sends.</summary>
    public void HangAnswers() => _fromTarget.Close();

    public void Hang()
    {
        _fromTarget.Close();
        _toTarget.Close();
    }

    public void Wake()
    {
        _toTarget.Open();
        _fromTarget.Open();
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _listener.Dispose();
    }

    private static async Task PassAsync(NetworkStream from, NetworkStream to, Gate gate, CancellationToken stop)
    {
        byte[] buffer = new byte[1 << 16];
        try
        {
            for (int count; (count = await from.ReadAsync(buffer, stop)) > 0; )
            {
                await gate.WhenOpen;
                await to.WriteAsync(buffer.AsMemory(0, count), stop);
            }
        }
        finally
        {
            await gate.WhenOpen;
        }
    }

    private async Task AcceptAsync(int targetPort, CancellationToken stop)
    {
        while (true)
        {
            _ = JoinAsync(await _listener.AcceptTcpClientAsync(stop), targetPort, stop);
        }
    }

    private async Task JoinAsync(TcpClient near, int targetPort, CancellationToken stop)
    {
        using (near)
        {
            using var far = new TcpClient { NoDelay = near.NoDelay = true };
            await _toTarget.WhenOpen;
            await far.ConnectAsync(IPAddress.Loopback, targetPort, stop);
            await Task.WhenAny(
                PassAsync(near.GetStream(), far.GetStream(), _toTarget, stop),
                PassAsync(far.GetStream(), near.GetStream(), _fromTarget, stop)
            );
        }
    }

    private sealed class Gate
    {
        private volatile TaskCompletionSource? _closed;

        public Task WhenOpen => _closed?.Task ?? Task.CompletedTask;

        public void Close() => _closed ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Open()
        {
            _closed?.SetResult();
            _closed = null;
        }
    }
}
