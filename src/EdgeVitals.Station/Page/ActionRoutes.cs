using EdgeVitals.Core.Alarms;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Station.Accounts;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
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
    StationLink link,
    IncidentTracker incidents,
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

    /// <summary>Gives null when it is done, or else why not.</summary>
    private delegate Task<string?> Deed(Request asked, string? user);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/page/acknowledge", context =>
            ActAsync(
                context,
                "sensor, bed and alarm",
                asked => asked is { Bed: not null, Alarm: not null },
                AcknowledgeAsync
            )
        );
        routes.MapPost("/page/command", context =>
            ActAsync(
                context,
                "sensor, bed and a command",
                asked => asked is { Bed: not null, Command: { } name } && Allowed.Contains(name),
                CommandAsync
            )
        );
        routes.MapPost("/page/retire", context =>
            ActAsync(context, "sensor and bed", asked => asked.Bed is not null, RetireAsync)
        );
        routes.MapPost("/page/answer", context => ActAsync(context, "sensor", _ => true, AnswerAsync));
    }

    private static string? Unreachable(BedRow? row) =>
        row switch
        {
            null => "the station does not know that bed",
            { Offline: true, Clash: false } => "the sensor is offline",
            { CommandsOff: true } => "this sensor takes no commands (mqtt.commands is off)",
            _ => null,
        };

    private static string? Describe(ListedBed? setup)
    {
        static string Pair(Limit limit) =>
            $"{limit.Medium?.ToString("0.#", null) ?? "off"}/{limit.High?.ToString("0.#", null) ?? "off"}";
        return setup?.Limits is not { } all
            ? null
            : $"{setup.Profile}; pulse low {Pair(all.PulseLow)}, high {Pair(all.PulseHigh)}; "
                + $"breathing low {Pair(all.BreathingLow)}, high {Pair(all.BreathingHigh)}; "
                + $"no breathing {setup.NoBreathingSeconds} s";
    }

    private async Task ActAsync(HttpContext context, string fields, Func<Request, bool> isWhole, Deed deed)
    {
        string? user = signIns.UserOf(context.Session());
        if (user is null && signIns.HasAccounts)
        {
            await context.SayAsync(StatusCodes.Status403Forbidden, "sign in first");
        }
        else if (await context.ReadJsonAsync<Request>() is not { Sensor: not null } asked || !isWhole(asked))
        {
            await context.SayAsync(StatusCodes.Status400BadRequest, $"Send JSON with {fields}.");
        }
        else
        {
            string? error = await deed(asked, user);
            await store.WhenStoredAsync();
            string done = asked.Alarm is null ? "done" : "acknowledged";
            await context.SayAsync(
                error is null ? StatusCodes.Status200OK : StatusCodes.Status409Conflict,
                error ?? done
            );
        }
    }

    private Task<string?> RetireAsync(Request asked, string? user) =>
        Task.FromResult(
            board.Retire(asked.Sensor!, asked.Bed!, user) ? null : "only a bed that is silent can be retired"
        );

    private Task<string?> AnswerAsync(Request asked, string? user) =>
        Task.FromResult(incidents.Answer(asked.Sensor!, user) ? null : "that fault is over, or has been answered");

    private async Task<string?> AcknowledgeAsync(Request asked, string? user)
    {
        BedRow? row = board.Find(asked.Sensor!, asked.Bed!);
        if (row?.Alarms.FirstOrDefault(alarm => alarm.Alarm == asked.Alarm) is not { } standing)
        {
            return "that alarm does not stand";
        }

        bool hasChanged = standing.State == "active" && (asked.Event ?? standing.Id) != standing.Id;
        if ((hasChanged ? "the alarm has changed: look at it again" : Unreachable(row)) is { } refusal)
        {
            return refusal;
        }

        string id = Guid.NewGuid().ToString();
        var command = new Acknowledgement(id, CommandName.Acknowledge, standing.Alarm, standing.Id) { By = user };
        CommandOutcome outcome = await link.SendAsync(row.Sensor, row.Bed, id, Json.Serialize(command));

        // A sensor that names its stays also names, in its event, who acknowledged.
        if (outcome.Error is null && user is not null && standing.Stay is null)
        {
            board.Note(Json.Name(CommandName.Acknowledge), row.Sensor, row.Bed, user, standing.Alarm.Replace('_', ' '));
        }

        return outcome.Error;
    }

    private async Task<string?> CommandAsync(Request asked, string? user)
    {
        BedRow? row = board.Find(asked.Sensor!, asked.Bed!);
        if (row is { Clash: true })
        {
            return "two sensors have this id, so it might reach the wrong patient";
        }

        if (
            (
                Unreachable(row)
                ?? (asked.Stay == row!.Setup?.Stay ? null : "the bed's patient has changed: look at it again")
            ) is
            { } refusal
        )
        {
            return refusal;
        }

        var command = new CommandPayload(Guid.NewGuid().ToString(), asked.Command!.Value)
        {
            Patient = asked.Patient,
            Seconds = asked.Seconds,
            Profile = asked.Profile,
            Limits = asked.Limits,
            NoBreathingSeconds = asked.NoBreathingSeconds,
            Reset = asked.Reset,
        };
        CommandOutcome outcome = await link.SendAsync(row!.Sensor, row.Bed, command.Id, Json.Serialize(command));
        if (outcome.Error is null || outcome.IsUncertain)
        {
            string? detail = command.Command switch
            {
                _ when outcome.IsUncertain => $"not confirmed: {outcome.Error}",
                CommandName.Pause => $"for {Math.Ceiling(command.Seconds / 60.0)} min",
                CommandName.SetLimits => Describe(board.Find(row.Sensor, row.Bed)?.Setup),
                _ => null,
            };
            board.Note(Json.Name(command.Command), row.Sensor, row.Bed, user, detail);
        }

        return outcome.Error;
    }

    /// <param name="Stay">
    /// The one that the nurse had before her, so that a screen left open cannot act on the next patient.
    /// </param>
    /// <param name="Patient">Passed on to the sensor, and kept nowhere.</param>
    private sealed record Request(
        string? Sensor,
        string? Bed,
        string? Alarm,
        string? Event,
        CommandName? Command,
        string? Stay,
        string? Patient,
        int Seconds,
        Profile? Profile,
        LimitsSettings? Limits,
        int? NoBreathingSeconds,
        bool Reset
    );

    /// <summary>Its alarm is a word, so that one from a later release can be acknowledged.</summary>
    private sealed record Acknowledgement(string Id, CommandName Command, string Alarm, string Event)
    {
        [OmitWhenDefault]
        public string? By { get; init; }
    }
}
