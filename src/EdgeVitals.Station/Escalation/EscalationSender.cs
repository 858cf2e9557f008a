using System.Net.Http.Headers;
using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Station.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Station.Escalation;

/// <summary>Posts what is due. Each step has a loop of its own, so one that fails or hangs holds up no other.</summary>
internal sealed partial class EscalationSender : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500),
        RetryInterval = TimeSpan.FromSeconds(3),
        Deadline = TimeSpan.FromSeconds(10);

    private readonly IReadOnlyList<EscalationSettings> _steps;
    private readonly string?[] _tokens,
        _faults;
    private readonly IncidentTracker _incidents;
    private readonly StationStore _store;
    private readonly ILogger _log;
    private readonly HttpClient _http;

    /// <param name="handler">Takes the requests in place of the network.</param>
    /// <exception cref="InputException">A token cannot be read.</exception>
    public EscalationSender(
        Settings settings,
        IncidentTracker incidents,
        StationStore store,
        ILogger<EscalationSender> log,
        HttpMessageHandler? handler = null
    )
    {
        _steps = settings.Escalation;
        _tokens = [.. _steps.Select(TokenOf)];
        _faults = new string?[_steps.Count];
        _incidents = incidents;
        _store = store;
        _log = log;

        // A message goes where the settings say, and nowhere else.
        handler ??= new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(1),
        };
        _http = new HttpClient(handler) { Timeout = Deadline };
    }

    /// <summary>The steps whose latest attempt failed, in words.</summary>
    public List<string> Faults => [.. _faults.OfType<string>()];

    public override void Dispose()
    {
        base.Dispose();
        _http.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (_steps.Count > 0)
        {
            // The first loop to end has failed, or all are stopping.
            await await Task.WhenAny([
                ReviewAsync(stoppingToken),
                .. _steps.Select((_, step) => ServeAsync(step, stoppingToken)),
            ]);
        }
    }

    private static string? TokenOf(EscalationSettings step, int index)
    {
        string role = $"escalation.{index}.token_file";
        string? token = step.TokenFile is null ? null : SmallTextFile.ReadSecret(step.TokenFile, role).Trim();
        return token?.All(letter => letter is > ' ' and <= '~') == false
            ? throw new InputException($"{role}: a token must be ASCII, without spaces")
            : token;
    }

    [LoggerMessage(LogLevel.Error, "{Fault} Trying again")]
    private static partial void LogFailing(ILogger log, string fault);

    [LoggerMessage(LogLevel.Information, "Escalation step {Step} works again")]
    private static partial void LogRecovered(ILogger log, int step);

    private async Task ReviewAsync(CancellationToken stopping)
    {
        for (; ; await Task.Delay(Tick, stopping))
        {
            _incidents.Review();
        }
    }

    private async Task ServeAsync(int step, CancellationToken stopping)
    {
        for (bool failed = false; ; await Task.Delay(failed ? RetryInterval : Tick, stopping))
        {
            failed = false;
            foreach (EscalationMessage message in _incidents.Due(step).Where(_incidents.Begin))
            {
                // Stored first, so that a restart cannot forget that this step is owed an end.
                await _store.WhenStoredAsync();
                Failure? failure = await PostAsync(step, message, stopping);
                NoteOutcome(step, failure?.Cause);
                failed |= failure is not null;
                if (failure is null)
                {
                    _incidents.NoteDelivered(message);
                }
                else if (!failure.HasAnswered)
                {
                    // The next round starts again with the most urgent.
                    break;
                }
            }
        }
    }

    private void NoteOutcome(int step, string? cause)
    {
        string? fault = cause is null
            ? null
            : $"Escalation step {step + 1} ({_steps[step].Url!.Host}) is failing: {cause}.";
        if (fault is not null && fault != _faults[step])
        {
            LogFailing(_log, fault);
        }
        else if (fault is null && _faults[step] is not null)
        {
            LogRecovered(_log, step + 1);
        }

        _faults[step] = fault;
    }

    /// <summary>
    /// Null once it is delivered. A cause is in our own words, since an exception's or a server's might repeat the
    /// address.
    /// </summary>
    private async Task<Failure?> PostAsync(int step, EscalationMessage message, CancellationToken stopping)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, _steps[step].Url);
        request.Content = new StringContent(Json.Serialize(message), Encoding.UTF8, "application/json");
        request.Headers.Authorization = _tokens[step] is { } token
            ? new AuthenticationHeaderValue("Bearer", token)
            : null;
        try
        {
            using HttpResponseMessage answer = await _http.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                stopping
            );
            return answer.IsSuccessStatusCode
                ? null
                : new Failure($"it answers with status {(int)answer.StatusCode}", HasAnswered: true);
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            return new Failure($"no answer within {Deadline.TotalSeconds} s");
        }
        catch (HttpRequestException problem)
        {
            return new Failure(
                problem.HttpRequestError switch
                {
                    HttpRequestError.NameResolutionError => "its name cannot be found",
                    HttpRequestError.ConnectionError => "it takes no connection",
                    HttpRequestError.SecureConnectionError => "TLS fails; is its certificate trusted on this machine?",
                    _ => "the connection broke",
                }
            );
        }
    }

    private sealed record Failure(string Cause, bool HasAnswered = false);
}
