using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using EdgeVitals.Core;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Commands;

/// <summary>The other end of a <see cref="ControlSocket"/>, for one command.</summary>
internal sealed class ControlClient(Socket socket) : IDisposable
{
    /// <summary>A reading comes every second. This is long enough for a daemon that is still starting.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    /// <summary>Null if no daemon runs in that state folder.</summary>
    /// <exception cref="InputException">The folder is not open to this user.</exception>
    public static ControlClient? Connect(string stateDir)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            socket.Connect(new UnixDomainSocketEndPoint(ControlSocket.PathIn(stateDir)));
            return new ControlClient(socket);
        }
        catch (Exception problem) when (problem is SocketException or ArgumentOutOfRangeException)
        {
            socket.Dispose();
            return problem switch
            {
                SocketException { SocketErrorCode: SocketError.AccessDenied } => throw new InputException(
                    $"user {Environment.UserName} may not command the daemon in {stateDir}: use sudo",
                    problem
                ),
                ArgumentOutOfRangeException => throw new InputException(
                    $"state_dir: {stateDir} is too long a path to hold the daemon's socket",
                    problem
                ),
                _ => null,
            };
        }
    }

    /// <param name="progress">Gets the bed's readings until the reply comes.</param>
    public async Task<ReplyPayload> AskAsync(
        string bed,
        CommandPayload command,
        Action<ReadingPayload>? progress = null
    )
    {
        await using var stream = new NetworkStream(socket);
        await stream.WriteAsync(Encoding.UTF8.GetBytes($"{bed}\n{Json.Serialize(command)}"));
        socket.Shutdown(SocketShutdown.Send);
        using var lines = new StreamReader(stream);
        try
        {
            while (await lines.ReadLineAsync().WaitAsync(LongestSilence) is { } text)
            {
                ControlLine line = JsonSerializer.Deserialize<ControlLine>(text, Json.Options)!;
                if (line.Reply is not null)
                {
                    return line.Reply;
                }

                progress?.Invoke(line.Reading!);
            }
        }
        catch (Exception problem) when (problem is TimeoutException or JsonException)
        {
            throw new IOException("the daemon does not answer", problem);
        }

        throw new IOException("the daemon stopped before it answered");
    }

    public void Dispose() => socket.Dispose();
}
