using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Care;

/// <summary>A bed as a nurse had it before her. A screen that was left open must not act on the next patient.</summary>
internal sealed record SeenBed(string Sensor, string Bed, string? Stay);

/// <summary>Admits, pauses and sets limits for a nurse, and logs what came of it.</summary>
internal sealed class BedCare(WardBoard board, CommandCourier courier)
{
    private const string Settled = "that has been settled already";

    /// <param name="command">Its id is replaced.</param>
    public async Task<CommandOutcome> CommandAsync(SeenBed seen, CommandPayload command, string? by)
    {
        BedRow? row = board.Find(seen.Sensor, seen.Bed);
        string? refusal = WhyNot(seen, row) ?? CommandCourier.WhyUnreachable(row!);
        return refusal is null ? await SendAsync(row!, command, by) : CommandOutcome.Refused(refusal);
    }

    /// <summary>
    /// Gives a sensor that lost its state the admission and the limits that it had, and joins the history.
    /// </summary>
    /// <param name="patient">Needed if they were admitted, since the station keeps no reference.</param>
    public async Task<CommandOutcome> PutBackAsync(SeenBed seen, string? patient, string? by)
    {
        BedRow? row = board.Find(seen.Sensor, seen.Bed);
        LostStay? lost = row is null ? null : board.LostStayOf(row);
        List<CommandPayload> commands = lost is null ? [] : [.. CommandsToRestore(lost.Setup, patient)];
        if ((WhyNot(seen, row) ?? WhyNotPutBack(row!, lost, commands)) is { } refusal)
        {
            return CommandOutcome.Refused(refusal);
        }

        foreach (CommandPayload command in commands)
        {
            if (await SendAsync(row!, command, by) is { Verdict: not Verdict.Done } failure)
            {
                // An admission ends the question, and it must stay open until the limits are back too.
                board.SetLostStay(row!, lost);
                return failure;
            }
        }

        board.ResumeStay(row!, lost!, by);
        return CommandOutcome.Done;
    }

    /// <summary>The patient of a lost stay is no longer in the bed.</summary>
    public CommandOutcome GiveUp(SeenBed seen, string? by)
    {
        BedRow? row = board.Find(seen.Sensor, seen.Bed);
        if ((WhyNot(seen, row) ?? (row!.LostSetup is null ? Settled : null)) is { } refusal)
        {
            return CommandOutcome.Refused(refusal);
        }

        board.SetLostStay(row!, null);
        board.Note(LogEntry.StayEnded, seen.Sensor, seen.Bed, by);
        return CommandOutcome.Done;
    }

    private static string? WhyNot(SeenBed seen, BedRow? row) =>
        row switch
        {
            null => "the station does not know that bed",
            { Clash: true } => "two sensors have this id, so it might reach the wrong patient",
            _ when seen.Stay != row.Setup?.Stay => "the bed's patient has changed: look at it again",
            _ => null,
        };

    private static string? WhyNotPutBack(BedRow row, LostStay? lost, List<CommandPayload> commands) =>
        lost switch
        {
            null => Settled,
            { Setup.Admitted: true } when string.IsNullOrWhiteSpace(commands[0].Patient) =>
                "type the patient's reference",

            // Admitting clears the sensor's alarms.
            { Setup.Admitted: true } when row.Alarms.Any(alarm => alarm.IsHighAndUnanswered() && !row.IsLost(alarm)) =>
                "answer this bed's red alarm first",
            _ => commands.Count > 0 ? CommandCourier.WhyUnreachable(row) : null,
        };

    private static IEnumerable<CommandPayload> CommandsToRestore(ListedBed setup, string? patient)
    {
        static LimitSettings Exactly(Limit limit) => new() { Medium = new(limit.Medium), High = new(limit.High) };
        if (setup.Admitted)
        {
            yield return new CommandPayload("", CommandName.Admit) { Patient = patient };
        }

        if (setup is { PatientLimits: true, Limits: { } limits })
        {
            yield return new CommandPayload("", CommandName.SetLimits)
            {
                Profile = Enum.TryParse(setup.Profile, ignoreCase: true, out Profile profile) ? profile : null,
                Limits = new LimitsSettings
                {
                    PulseLow = Exactly(limits.PulseLow),
                    PulseHigh = Exactly(limits.PulseHigh),
                    BreathingLow = Exactly(limits.BreathingLow),
                    BreathingHigh = Exactly(limits.BreathingHigh),
                },
                NoBreathingSeconds = setup.NoBreathingSeconds,
                AwayMinutes = setup.AwayMinutes,
                BedExit = setup.BedExit,
            };
        }
    }

    private Task<CommandOutcome> SendAsync(BedRow row, CommandPayload command, string? by) =>
        courier.SendAsync(
            row,
            command.Command,
            (id, expires) => Json.Serialize(command with { Id = id, Expires = expires }),
            outcome => Record(row, command, by, outcome)
        );

    private void Record(BedRow row, CommandPayload command, string? by, CommandOutcome outcome)
    {
        string name = Json.Name(command.Command);
        if (outcome.Verdict == Verdict.Done)
        {
            string? detail = command.Command switch
            {
                CommandName.Pause => $"for {Math.Ceiling(command.Seconds / 60.0)} min",
                CommandName.SetLimits => board.Find(row.Sensor, row.Bed)?.Setup?.DescribeLimits(),
                _ => null,
            };
            board.Note(name, row.Sensor, row.Bed, by, detail);
        }
        else if (outcome.Verdict == Verdict.Unknown || outcome.IsLate)
        {
            string what = outcome.Verdict == Verdict.Unknown ? LogEntry.Unconfirmed : LogEntry.NotDone;
            board.Note(what, row.Sensor, row.Bed, by, $"{name.Replace('_', ' ')}: {outcome.Why}");
        }
    }
}
