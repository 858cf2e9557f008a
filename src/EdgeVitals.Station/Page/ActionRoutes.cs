using System.Text.Json.Serialization;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Station.Accounts;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
using EdgeVitals.Station.Care;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EdgeVitals.Station.Page;

/// <summary>
/// What a nurse can do. Only a bed or an alarm that the board shows can be named, so a request cannot make up a topic.
/// </summary>
internal sealed class ActionRoutes(
    WardBoard board,
    Acknowledger acknowledger,
    BedCare care,
    IncidentTracker incidents,
    EscalationSender escalation,
    SignIns signIns,
    StationStore store
) : IRoutes
{
    private static readonly CommandName[] Allowed =
    [
        CommandName.Admit,
        CommandName.Discharge,
        CommandName.Pause,
        CommandName.Resume,
        CommandName.SetLimits,
    ];

    /// <summary>Null if the request lacks a field.</summary>
    private delegate Task<CommandOutcome>? Deed(Request asked, string? user);

    public void Map(IEndpointRouteBuilder routes)
    {
        void Post(string name, string fields, Deed deed) =>
            routes.MapPost($"/page/{name}", context => ActAsync(context, fields, deed));
        Post("acknowledge", "sensor, bed and alarm", Acknowledge);
        Post("command", "sensor, bed and a command", Command);
        Post("put-back", "sensor, bed and stay", PutBack);
        Post("give-up", "sensor, bed and stay", GiveUp);
        Post("retire", "sensor and bed", Retire);
        Post("answer", "sensor or fault", Answer);
        Post("test-pager", "no fields", (_, user) => TestPagerAsync(user));
    }

    private static Task<CommandOutcome> DoneOr(bool isDone, string refusal) =>
        Task.FromResult(isDone ? CommandOutcome.Done : CommandOutcome.Refused(refusal));

    private async Task ActAsync(HttpContext context, string fields, Deed deed)
    {
        string? user = signIns.UserOf(context.Session());
        if (user is null && signIns.HasAccounts)
        {
            await context.SayAsync(StatusCodes.Status403Forbidden, "sign in first");
        }
        else if (await context.ReadJsonAsync<Request>() is not { } asked || deed(asked, user) is not { } doing)
        {
            await context.SayAsync(StatusCodes.Status400BadRequest, $"Send JSON with {fields}, and no unknown key.");
        }
        else
        {
            CommandOutcome outcome = await doing;
            await store.WhenStoredAsync();
            await context.SayOutcomeAsync(outcome, asked.Alarm is null ? "done" : "acknowledged");
        }
    }

    private Task<CommandOutcome>? Acknowledge(Request asked, string? user) =>
        asked is { Sensor: { } sensor, Bed: { } bed, Alarm: { } alarm }
            ? acknowledger.AcknowledgeAsync(sensor, bed, alarm, asked.Event, user)
            : null;

    private Task<CommandOutcome>? Command(Request asked, string? user) =>
        asked.Seen() is { } seen && asked.Command is { } name && Allowed.Contains(name)
            ? care.CommandAsync(seen, asked.ToCommand(name), user)
            : null;

    private Task<CommandOutcome>? PutBack(Request asked, string? user) =>
        asked.Seen() is { } seen ? care.PutBackAsync(seen, asked.Patient, user) : null;

    private Task<CommandOutcome>? GiveUp(Request asked, string? user) =>
        asked.Seen() is { } seen ? Task.FromResult(care.GiveUp(seen, user)) : null;

    private Task<CommandOutcome>? Retire(Request asked, string? user) =>
        asked.Seen() is { } seen
            ? DoneOr(board.Retire(seen.Sensor, seen.Bed, user), "only a bed that is silent can be retired")
            : null;

    /// <summary>A sensor's name stands for its silence, and an empty one for the lost broker.</summary>
    private Task<CommandOutcome>? Answer(Request asked, string? user)
    {
        string? key = asked switch
        {
            { Fault: { } fault } => fault,
            { Sensor: "" } => new Trouble(IncidentKind.BrokerLost).Key,
            { Sensor: { } sensor } => new Trouble(IncidentKind.SensorSilent, sensor).Key,
            _ => null,
        };
        return key is null ? null : DoneOr(incidents.Answer(key, user), "that fault is over, or has been answered");
    }

    private async Task<CommandOutcome> TestPagerAsync(string? user)
    {
        if (escalation.Steps.Count == 0)
        {
            return CommandOutcome.Refused("this station has no pager");
        }

        string faults = string.Join(' ', await escalation.TestAsync(user));
        board.Note(LogEntry.PagerTest, by: user, detail: faults.Length == 0 ? "every step took it" : faults);
        return faults.Length == 0 ? CommandOutcome.Done : CommandOutcome.Refused(faults);
    }

    /// <param name="Patient">Passed on to the sensor, and kept nowhere.</param>
    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
    private sealed record Request(
        string? Sensor,
        string? Bed,
        string? Alarm,
        string? Event,
        string? Fault,
        CommandName? Command,
        string? Stay,
        string? Patient,
        int Seconds,
        Profile? Profile,
        LimitsSettings? Limits,
        int? NoBreathingSeconds,
        int? AwayMinutes,
        string? BedExit,
        bool Reset
    )
    {
        public SeenBed? Seen() => Sensor is null || Bed is null ? null : new SeenBed(Sensor, Bed, Stay);

        public CommandPayload ToCommand(CommandName name) =>
            new("", name)
            {
                Patient = Patient,
                Seconds = Seconds,
                Profile = Profile,
                Limits = Limits,
                NoBreathingSeconds = NoBreathingSeconds,
                AwayMinutes = AwayMinutes,
                BedExit = BedExit,
                Reset = Reset,
            };
    }
}
