using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Station.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Station.Escalation;

/// <summary>How one step has fared since the start.</summary>
/// <param name="Fault">Why its latest attempt failed, in words; null if it did not.</param>
internal sealed record StepRecord(long Delivered, long Failed, string? Fault);

/// <summary>
/// Reviews the ward, and posts what is due. Each step has a loop of its own, so one that fails or hangs holds up no
/// other.
/// </summary>
internal sealed partial class EscalationSender : BackgroundService
{
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan SendInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _lock = new();
    private readonly string _station;
    private readonly PagerClient[] _pagers;
    private readonly StepRecord[] _records;
    private readonly IncidentTracker _incidents;
    private readonly PageTickets _tickets;
    private readonly StationStore _store;
    private readonly TimeProvider _time;
    private readonly ILogger _log;
    private readonly HttpClient _http;

    /// <param name="handler">Takes the requests in place of the network.</param>
    /// <exception cref="InputException">A token cannot be read.</exception>
    public EscalationSender(
        Settings settings,
        IncidentTracker incidents,
        PageTickets tickets,
        StationStore store,
        TimeProvider time,
        ILogger<EscalationSender> log,
        HttpMessageHandler? handler = null
    )
    {
        _station = settings.SensorId;
        _incidents = incidents;
        _tickets = tickets;
        _store = store;
        _time = time;
        _log = log;

        // A message goes where the settings say, and nowhere else.
        handler ??= new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(1),
        };
        _http = new HttpClient(handler) { Timeout = PagerClient.Deadline };
        _pagers = [.. settings.Escalation.Select((step, index) => new PagerClient(_http, step, index))];
        _records = [.. _pagers.Select(_ => new StepRecord(0, 0, null))];
    }

    public IReadOnlyList<StepRecord> Steps => [.. _records];

    /// <summary>The steps whose latest attempt failed, in words.</summary>
    public List<string> Faults => [.. _records.Select(step => step.Fault).OfType<string>()];

    /// <summary>Sends each step a test page, once. Gives the fault of each that did not take it.</summary>
    public async Task<List<string>> TestAsync(string? by)
    {
        await Task.WhenAll(
            _pagers.Select(
                (_, step) =>
                    PostAsync(EscalationMessage.Test(step, _station, by, _time.GetUtcNow()), CancellationToken.None)
            )
        );
        return Faults;
    }

    public override void Dispose()
    {
        base.Dispose();
        _http.Dispose();
    }

    /// <summary>The first loop to end has failed, or all are stopping.</summary>
    protected override async Task ExecuteAsync(CancellationToken stoppingToken) =>
        await await Task.WhenAny([
            ReviewAsync(stoppingToken),
            .. _pagers.Select((_, step) => ServeAsync(step, stoppingToken)),
        ]);

    [LoggerMessage(LogLevel.Error, "{Fault} Trying again")]
    private static partial void LogFailing(ILogger log, string fault);

    [LoggerMessage(LogLevel.Information, "Escalation step {Step} works again")]
    private static partial void LogRecovered(ILogger log, int step);

    private async Task ReviewAsync(CancellationToken stopping)
    {
        for (; ; await Task.Delay(ReviewInterval, stopping))
        {
            _incidents.Review();
        }
    }

    private async Task ServeAsync(int step, CancellationToken stopping)
    {
        var queue = new PageQueue(_time);
        Dictionary<Task<PagerFailure?>, EscalationMessage> underWay = [];
        while (true)
        {
            foreach (EscalationMessage message in queue.Take(_incidents.Due(step)))
            {
                if (_incidents.Begin(message))
                {
                    underWay[DeliverAsync(message, stopping)] = message;
                }
                else
                {
                    queue.Withdraw(message);
                }
            }

            await await Task.WhenAny([Task.Delay(SendInterval, stopping), .. underWay.Keys]);
            foreach (Task<PagerFailure?> done in underWay.Keys.Where(task => task.IsCompleted).ToList())
            {
                queue.NoteOutcome(underWay[done], await done);
                underWay.Remove(done);
            }
        }
    }

    private async Task<PagerFailure?> DeliverAsync(EscalationMessage message, CancellationToken stopping)
    {
        // Stored first, so that a restart cannot forget that this step is owed an end.
        await _store.WhenStoredAsync();
        PagerFailure? failure = await PostAsync(message with { Action = _tickets.ActionFor(message) }, stopping);
        if (failure is null)
        {
            _incidents.NoteDelivered(message);
        }

        return failure;
    }

    private async Task<PagerFailure?> PostAsync(EscalationMessage message, CancellationToken stopping)
    {
        int step = message.Step - 1;
        PagerFailure? failure = await _pagers[step].PostAsync(message, stopping);
        string? fault = failure is null
            ? null
            : $"Escalation step {message.Step} ({_pagers[step].Host}) is failing: {failure.Cause}.";
        lock (_lock)
        {
            StepRecord before = _records[step];
            if (fault is not null && fault != before.Fault)
            {
                LogFailing(_log, fault);
            }
            else if (fault is null && before.Fault is not null)
            {
                LogRecovered(_log, message.Step);
            }

            _records[step] = fault is null
                ? new StepRecord(before.Delivered + 1, before.Failed, null)
                : new StepRecord(before.Delivered, before.Failed + 1, fault);
        }

        return failure;
    }
}
