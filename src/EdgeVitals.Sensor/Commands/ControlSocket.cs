using System.Net.Sockets;
using System.Text;
using System.Threading.Channels;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Publishing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Commands;

/// <summary>One line from the daemon: a reading while the command runs, and last of all the reply.</summary>
internal sealed record ControlLine(ReadingPayload? Reading = null, ReplyPayload? Reply = null);

/// <summary>
/// Lets <c>edgevitals calibrate</c> and <c>acknowledge</c> on the box command the daemon that holds the camera, with no
/// broker. It is a Unix socket in the state folder, open to the daemon's user and to root. A client sends a bed's id, a
/// line break and a command.
/// </summary>
internal sealed partial class ControlSocket(
    Settings settings,
    CommandInbox inbox,
    SensorReporter reporter,
    ILogger<ControlSocket> log
) : BackgroundService
{
    private const int MaxClients = 8;
    private static readonly TimeSpan RequestDeadline = TimeSpan.FromSeconds(5);

    private readonly Socket _listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    public static string PathIn(string stateDir) => Path.Combine(stateDir, "control.sock");

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        string path = PathIn(settings.StateDir);
        try
        {
            // The outbox's lock has shown that a socket found here was left by a daemon that is gone.
            File.Delete(path);
            _listener.Bind(new UnixDomainSocketEndPoint(path));
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }

            _listener.Listen();
            return base.StartAsync(cancellationToken);
        }
        catch (Exception problem)
            when (problem is SocketException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            LogUnavailable(log, path, problem.Message);
            return Task.CompletedTask;
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        _listener.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(
            Enumerable
                .Range(0, MaxClients)
                .Select(async _ =>
                {
                    while (true)
                    {
                        try
                        {
                            await using var client = new NetworkStream(
                                await _listener.AcceptAsync(stoppingToken),
                                ownsSocket: true
                            );
                            await ServeAsync(client, stoppingToken);
                        }
                        catch (Exception gone)
                            when (gone is IOException or SocketException or OperationCanceledException)
                        {
                            // The client hung up or said nothing. The pause keeps a failing accept from spinning.
                            await Task.Delay(TimeSpan.FromMilliseconds(100), stoppingToken);
                        }
                    }
                })
        );

    [LoggerMessage(
        LogLevel.Warning,
        "Cannot listen on {Path}, so `edgevitals calibrate` and `acknowledge` cannot reach this daemon: {Cause}"
    )]
    private static partial void LogUnavailable(ILogger log, string path, string cause);

    private async Task ServeAsync(NetworkStream client, CancellationToken stopping)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        deadline.CancelAfter(RequestDeadline);
        byte[] request = new byte[2 * CommandParser.MaxBytes];
        int length = await client.ReadAtLeastAsync(request, request.Length, throwOnEndOfStream: false, deadline.Token);
        int split = Math.Max(0, request.AsSpan(0, length).IndexOf((byte)'\n'));
        string bed = Encoding.UTF8.GetString(request, 0, split);
        (CommandPayload? command, ReplyPayload? refusal) = CommandParser.Parse(request.AsMemory(split..length));

        var lines = Channel.CreateBounded<ControlLine>(
            new BoundedChannelOptions(CommandParser.MaxCalibrationSeconds)
            {
                FullMode = BoundedChannelFullMode.DropOldest,
            }
        );
        void Forward(ReadingPayload reading) =>
            _ = reading.Bed == bed && lines.Writer.TryWrite(new ControlLine(reading));
        void Finish(ReplyPayload reply) =>
            _ = lines.Writer.TryWrite(new ControlLine(Reply: reply)) && lines.Writer.TryComplete();
        reporter.ReadingMade += Forward;
        try
        {
            if (command is null)
            {
                Finish(refusal!);
            }
            else
            {
                inbox.Submit(new BedCommand(bed, command, Finish));
            }

            await foreach (ControlLine line in lines.Reader.ReadAllAsync(stopping))
            {
                await client.WriteAsync(Encoding.UTF8.GetBytes(Json.Serialize(line) + "\n"), stopping);
            }
        }
        finally
        {
            reporter.ReadingMade -= Forward;
        }
    }
}
