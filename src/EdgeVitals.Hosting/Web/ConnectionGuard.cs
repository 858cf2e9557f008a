using Microsoft.AspNetCore.Connections;

namespace EdgeVitals.Hosting.Web;

/// <summary>
/// Keeps room for the screens: of the connections that have not shown the token yet, the oldest is closed when there
/// are too many.
/// </summary>
internal sealed class ConnectionGuard
{
    public const int MaxStrangers = 100;

    private readonly Lock _lock = new();
    private readonly OrderedDictionary<string, ConnectionContext> _strangers = [];

    public async Task WatchAsync(ConnectionContext connection, Func<Task> serve)
    {
        lock (_lock)
        {
            _strangers[connection.ConnectionId] = connection;
            if (_strangers.Count > MaxStrangers)
            {
                ConnectionContext oldest = _strangers.GetAt(0).Value;
                _strangers.RemoveAt(0);
                oldest.Abort();
            }
        }

        try
        {
            await serve();
        }
        finally
        {
            Release(connection.ConnectionId);
        }
    }

    /// <summary>The connection has shown the token, or has ended.</summary>
    public void Release(string connectionId)
    {
        lock (_lock)
        {
            _strangers.Remove(connectionId);
        }
    }
}
