using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Web;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Station.Escalation;

/// <summary>Why a message was not delivered.</summary>
/// <param name="Cause">In our own words, since an exception's or a server's might repeat the address.</param>
/// <param name="IsRefusal">The pager objects to our token or our pace, and trying sooner makes that worse.</param>
internal sealed record PagerFailure(string Cause, bool IsRefusal = false, TimeSpan? RetryAfter = null);

/// <summary>Posts to the address of one step.</summary>
internal sealed class PagerClient
{
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(10);

    private readonly HttpClient _http;
    private readonly Uri _url;
    private readonly string? _token;
    private readonly bool _hasOwnPriority;

    /// <exception cref="InputException">The token cannot be read.</exception>
    public PagerClient(HttpClient http, EscalationSettings step, int index)
    {
        string role = $"escalation.{index}.token_file";
        _http = http;
        _url = step.Url!;
        _token = step.TokenFile is null ? null : SmallTextFile.ReadSecret(step.TokenFile, role).Trim();
        if (_token?.All(letter => letter is > ' ' and <= '~') == false)
        {
            throw new InputException($"{role}: a token must be ASCII, without spaces");
        }

        _hasOwnPriority = HttpUtility.ParseQueryString(_url.Query).AllKeys.Intersect(["p", "prio", "priority"]).Any();
    }

    /// <summary>The only part of the address that may be shown.</summary>
    public string Host => _url.Host;

    /// <summary>Null once it is delivered.</summary>
    public async Task<PagerFailure?> PostAsync(EscalationMessage message, CancellationToken stopping)
    {
        using HttpRequestMessage request = RequestFor(message);
        try
        {
            using HttpResponseMessage answer = await _http.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                stopping
            );
            return answer.IsSuccessStatusCode
                ? null
                : new PagerFailure(
                    $"it answers with status {(int)answer.StatusCode}",
                    answer.StatusCode
                        is HttpStatusCode.Unauthorized
                            or HttpStatusCode.Forbidden
                            or HttpStatusCode.TooManyRequests,
                    answer.Headers.RetryAfter?.Delta
                );
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            return new PagerFailure($"no answer within {Deadline.TotalSeconds} s");
        }
        catch (HttpRequestException problem)
        {
            return new PagerFailure(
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

    /// <summary>ntfy takes a priority and a button from these headers. Other receivers ignore them.</summary>
    private HttpRequestMessage RequestFor(EscalationMessage message)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, _url)
        {
            Content = new StringContent(Json.Serialize(message), Encoding.UTF8, "application/json"),
        };
        request.Headers.Authorization = _token is null ? null : new AuthenticationHeaderValue("Bearer", _token);
        if (!_hasOwnPriority)
        {
            // A test must ring as a red page does, or it shows nothing.
            bool isUrgent = message.IsRed || message.Kind == IncidentKind.Test;
            request.Headers.Add(
                "X-Priority",
                isUrgent ? "urgent"
                    : message.Outcome is null ? "high"
                    : "default"
            );
        }

        if (message.Action is { } action)
        {
            object[] buttons =
            [
                new
                {
                    Action = "http",
                    action.Label,
                    action.Url,
                    Method = "POST",
                    Clear = true,
                },
            ];
            request.Headers.Add("X-Actions", Json.Serialize(buttons));
        }

        return request;
    }
}
