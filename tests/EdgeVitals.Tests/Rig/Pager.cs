using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;

namespace EdgeVitals.Tests.Rig;

internal sealed record Paged(string Path, string? Authorization, string Text)
{
    public JsonNode Body => Schemas.AssertHttp("escalation", Text);
}

/// <summary>A web server on loopback that takes escalations.</summary>
internal sealed class Pager : IDisposable
{
    private readonly HttpListener _listener = new();

    public Pager()
    {
        _listener.Prefixes.Add(Url);
        _listener.Start();
        _ = ServeAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{TestPorts.Next()}/";

    /// <summary>The requests to a path that starts with this are answered with 503, and not kept.</summary>
    public string? Failing { get; set; }

    /// <summary>A request is kept at once, and answered when this has ended.</summary>
    public Task Answering { get; set; } = Task.CompletedTask;

    public ConcurrentQueue<Paged> Taken { get; } = [];

    public async Task<Paged> FirstAsync(string path, string state)
    {
        bool IsWanted(Paged paged) =>
            paged.Path.StartsWith(path, StringComparison.Ordinal) && (string?)paged.Body["state"] == state;
        await Wait.UntilAsync(
            () => Taken.Any(IsWanted),
            () => $"{state} at {path}; there were:\n{string.Join('\n', Taken)}"
        );
        return Taken.First(IsWanted);
    }

    public void Dispose() => _listener.Close();

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            // A station that is killed in the middle of a request must not end the loop.
            HttpListenerContext context = await _listener.GetContextAsync();
            await TakeAsync(context).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _ = AnswerAsync(context.Response);
        }
    }

    private async Task AnswerAsync(HttpListenerResponse response)
    {
        await Answering;
        response.Close();
    }

    private async Task TakeAsync(HttpListenerContext context)
    {
        using var body = new StreamReader(context.Request.InputStream);
        var paged = new Paged(
            context.Request.RawUrl!,
            context.Request.Headers["Authorization"],
            await body.ReadToEndAsync()
        );
        if (Failing is { } failing && paged.Path.StartsWith(failing, StringComparison.Ordinal))
        {
            context.Response.StatusCode = (int)HttpStatusCode.ServiceUnavailable;
        }
        else if (paged.Text.EndsWith('}'))
        {
            Taken.Enqueue(paged);
        }
    }
}
