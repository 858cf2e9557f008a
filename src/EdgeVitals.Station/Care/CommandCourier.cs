using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;

namespace EdgeVitals.Station.Care;

/// <summary>
/// Takes a command to its sensor with an end time, and waits for the answer as long as a nurse would.
/// </summary>
internal sealed class CommandCourier(WardBoard board, StationLink link)
{
    /// <summary>A sensor refuses a command that it gets to later than this.</summary>
    private static readonly TimeSpan CommandLife = TimeSpan.FromSeconds(5);

    /// <summary>Longer than a command's life, so that nothing new is done after the nurse has been told.</summary>
    private static readonly TimeSpan NursesPatience = TimeSpan.FromSeconds(8);

    /// <summary>Null if a command can be sent.</summary>
    public static string? WhyUnreachable(BedRow row) =>
        row switch
        {
            { Offline: true, Clash: false } => "the sensor is offline",
            { CommandsOff: true } => "this sensor is set to take no commands. A technician can change that",
            _ => null,
        };

    /// <param name="write">Is given the command's id and end time, and gives its JSON.</param>
    /// <param name="record">
    /// Is told the outcome. If that is unknown, it is told again when a late answer settles it.
    /// </param>
    public async Task<CommandOutcome> SendAsync(
        BedRow row,
        CommandName name,
        Func<string, DateTimeOffset, string> write,
        Action<CommandOutcome> record
    )
    {
        string id = Guid.NewGuid().ToString();
        Task<CommandOutcome> answer = AskAsync(row, name, id, write(id, board.SensorTime(row) + CommandLife));
        if (await Task.WhenAny(answer, Task.Delay(NursesPatience)) == answer)
        {
            record(await answer);
            return await answer;
        }

        var unknown = CommandOutcome.Unknown("the sensor has not answered");
        record(unknown);
        _ = RecordLateAsync(answer, record);
        return unknown;
    }

    private static async Task RecordLateAsync(Task<CommandOutcome> answer, Action<CommandOutcome> record)
    {
        if (await answer is { Verdict: not Verdict.Unknown } settled)
        {
            record(settled with { IsLate = true });
        }
    }

    private async Task<CommandOutcome> AskAsync(BedRow row, CommandName name, string id, string json)
    {
        board.BeginCommand(row, Json.Name(name));
        try
        {
            CommandOutcome outcome = await link.SendAsync(row.Sensor, row.Bed, id, json);
            return outcome with { Why = RefusalWords.ForNurse(outcome.Why) };
        }
        finally
        {
            board.EndCommand(row, Json.Name(name));
        }
    }
}
