using System.Net;
using System.Net.Http.Json;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Station.Escalation;

namespace EdgeVitals.Demo;

/// <summary>Takes the network's place for the demo's escalation, and prints what a pager would show.</summary>
internal sealed class DemoPager : HttpMessageHandler
{
    public static EscalationSettings Step { get; } =
        new() { AfterSeconds = 20, Url = new Uri("http://pager.invalid/") };

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        EscalationMessage? told = await request.Content!.ReadFromJsonAsync<EscalationMessage>(
            Json.Options,
            cancellationToken
        );
        Console.WriteLine($"PAGER  {told?.Message}");
        return new HttpResponseMessage(HttpStatusCode.OK);
    }
}
