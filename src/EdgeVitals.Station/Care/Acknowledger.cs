using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Care;

/// <summary>
/// Acknowledges an alarm at its sensor. If the sensor is dead, or has forgotten the alarm, the station does so alone.
/// </summary>
internal sealed class Acknowledger(WardBoard board, CommandCourier courier)
{
    private const string Unreached = "at the station only, since its sensor cannot be reached";

    /// <param name="seenEvent">The id of the event that the nurse had before her; null for whichever stands.</param>
    public async Task<CommandOutcome> AcknowledgeAsync(
        string sensor,
        string bed,
        string name,
        string? seenEvent,
        string? by
    )
    {
        BedRow? row = board.Find(sensor, bed);
        if (row?.Alarms.FirstOrDefault(alarm => alarm.Alarm == name) is not { } standing)
        {
            return CommandOutcome.Refused("that alarm does not stand");
        }

        if (standing.State == "acknowledged")
        {
            return CommandOutcome.Done;
        }

        if ((seenEvent ?? standing.Id) != standing.Id)
        {
            return CommandOutcome.Refused("the alarm has changed: look at it again");
        }

        if (row.IsLost(standing))
        {
            return AcknowledgeHere(standing, by, "its sensor had lost it");
        }

        string? hindrance = CommandCourier.WhyUnreachable(row);
        if (!board.Health.Ok || (hindrance is not null && row.IsSilent()))
        {
            return AcknowledgeHere(standing, by, Unreached);
        }

        if (hindrance is not null)
        {
            return CommandOutcome.Refused(hindrance);
        }

        CommandOutcome outcome = await SendAsync(row, standing, by);
        bool isDead = outcome.Verdict == Verdict.Unknown && board.Find(sensor, bed)?.IsSilent() == true;
        return isDead ? AcknowledgeHere(standing, by, Unreached) : outcome;
    }

    private CommandOutcome AcknowledgeHere(AlarmEvent alarm, string? by, string why) =>
        board.AcknowledgeHere(alarm, by, why)
            ? CommandOutcome.Done
            : CommandOutcome.Refused("the alarm has changed: look at it again");

    private Task<CommandOutcome> SendAsync(BedRow row, AlarmEvent alarm, string? by) =>
        courier.SendAsync(
            row,
            CommandName.Acknowledge,
            (id, expires) =>
                Json.Serialize(
                    new Acknowledgement(id, CommandName.Acknowledge, alarm.Alarm, alarm.Id, expires) { By = by }
                ),
            outcome =>
            {
                // A sensor that names its stays also names, in its event, who acknowledged.
                if (outcome.Verdict == Verdict.Done && by is not null && alarm.Stay is null)
                {
                    board.Note(LogEntry.Acknowledge, row.Sensor, row.Bed, by, AlarmWords.NameOf(alarm));
                }
            }
        );

    /// <summary>Its alarm is a word, so that one from a later release can be acknowledged.</summary>
    private sealed record Acknowledgement(
        string Id,
        CommandName Command,
        string Alarm,
        string Event,
        DateTimeOffset Expires
    )
    {
        [OmitWhenDefault]
        public string? By { get; init; }
    }
}
