using EdgeVitals.Core;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Beds;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Commands;

/// <summary>Carries out one bed's commands, once each, and answers them. Analysis thread only.</summary>
internal sealed partial class BedCommandHandler(MonitoredBed bed, BedReporter reporter, ILogger log)
{
    /// <summary>Of each kind, so that a robot's spot checks cannot crowd out a calibration.</summary>
    public const int MaxSurveys = 8;

    private const string HistoryKey = "commands";
    private const string TooLate = "the command reached the sensor too late";

    // Spot checks are many and change nothing. They are remembered apart and not stored, and their ids cannot block an
    // acknowledgement.
    private readonly CommandHistory _spotChecks = new([]),
        _others = new(reporter.Load<StoredCommands>(HistoryKey)?.Commands ?? []);
    private readonly List<Survey> _surveys = [];

    public void Take(BedCommand command)
    {
        CommandPayload payload = command.Payload;
        if (
            _surveys.Any(survey =>
                survey.Command.Payload.Id == payload.Id && survey.Command.Payload.Command == payload.Command
            )
        )
        {
            // A repeat of one that is still running: its one answer is on the way.
            return;
        }

        if (HistoryOf(payload).Recall(payload) is { } earlier)
        {
            reporter.AfterStoring(() => command.Reply(earlier));
        }
        else if (reporter.Now > payload.Expires)
        {
            LogCommand(log, bed.Id, payload, TooLate);
            Answer(command, ReplyPayload.Refusal(payload.Id, TooLate));
        }
        else if (payload is { Command: CommandName.SpotCheck } or { Command: CommandName.Calibrate, Reset: false })
        {
            Begin(command);
        }
        else
        {
            string? error = CarryOut(payload);
            LogCommand(log, bed.Id, payload, error ?? "done");
            Answer(command, new ReplyPayload(payload.Id, Ok: error is null) { Error = error });
        }
    }

    /// <summary>
    /// Gives a reading to the spot checks and calibrations that are running, and answers those that it completes.
    /// </summary>
    public void Observe(ReadingPayload reading)
    {
        _surveys.ForEach(survey => survey.Readings.Add(reading));
        foreach (
            (BedCommand command, List<ReadingPayload> readings, int roundsBefore) in _surveys.Where(survey =>
                survey.IsComplete
            )
        )
        {
            var reply = new ReplyPayload(command.Payload.Id, Ok: true)
            {
                Seconds = readings.Count,
                Simulated = reading.Simulated,
            };
            CalibrationOutcome? round =
                bed.Oximeter?.Progress is { } progress && progress.Rounds > roundsBefore ? progress.LastOutcome : null;
            bool calibrating = command.Payload.Command == CommandName.Calibrate;
            Answer(
                command,
                calibrating
                    ? reply with
                    {
                        Calibration = CalibrationVerdict.Of(readings, round),
                    }
                    : reply with
                    {
                        Pulse = RateAverage.Of([.. readings.Select(second => second.Pulse.Bpm)]),
                        Breathing = RateAverage.Of([.. readings.Select(second => second.Breathing.Bpm)]),
                    }
            );
        }

        _surveys.RemoveAll(survey => survey.IsComplete);
    }

    [LoggerMessage(LogLevel.Information, "{Bed}: {Command}: {Outcome}")]
    private static partial void LogCommand(ILogger log, string bed, CommandPayload command, string outcome);

    private CommandHistory HistoryOf(CommandPayload command) =>
        command.Command == CommandName.SpotCheck ? _spotChecks : _others;

    private void Begin(BedCommand command)
    {
        if (command.Payload.Command == CommandName.Calibrate && bed.Oximeter is null)
        {
            Answer(
                command,
                ReplyPayload.Refusal(command.Payload.Id, "this bed has no oximeter: set oximeter.bus and oximeter.bed")
            );
        }
        else if (_surveys.Count(survey => survey.Command.Payload.Command == command.Payload.Command) >= MaxSurveys)
        {
            command.Reply(
                ReplyPayload.Refusal(command.Payload.Id, $"{MaxSurveys} of these are running already: try again")
            );
        }
        else
        {
            if (command.Payload.Command == CommandName.Calibrate)
            {
                bed.Oximeter!.StartRound();
                LogCommand(log, bed.Id, command.Payload, "begun");
            }

            _surveys.Add(new Survey(command, [], bed.Oximeter?.Progress.Rounds ?? 0));
        }
    }

    /// <summary>Null when done, or else why not.</summary>
    private string? CarryOut(CommandPayload command)
    {
        switch (command.Command)
        {
            case CommandName.Acknowledge:
                return bed.Alarms.Acknowledge(command.Alarm!.Value, command.Event, command.By);
            case CommandName.Pause or CommandName.Resume:
                bed.Pause(command.Seconds);
                return null;
            case CommandName.Admit or CommandName.Discharge:
                Abandon("the bed's patient changed");
                bed.ChangePatient(command.Patient);
                return null;
            case CommandName.SetLimits:
                return SetLimits(command);
            default:
                Abandon("the bed's measurements were reset");
                bed.Forget();
                return null;
        }
    }

    private string? SetLimits(CommandPayload command)
    {
        try
        {
            bed.SetLimits(command);
            return null;
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }
    }

    private void Abandon(string reason)
    {
        _surveys.ForEach(survey => Answer(survey.Command, ReplyPayload.Refusal(survey.Command.Payload.Id, reason)));
        _surveys.Clear();
    }

    /// <summary>An answer that says "done" waits until the deed is on the disk.</summary>
    private void Answer(BedCommand command, ReplyPayload reply)
    {
        CommandHistory history = HistoryOf(command.Payload);
        history.Add(command.Payload, reply);
        if (history == _spotChecks)
        {
            command.Reply(reply);
            return;
        }

        reporter.Save(HistoryKey, new StoredCommands([.. history.All]));
        reporter.AfterStoring(() => command.Reply(reply));
    }

    /// <summary>A command that is answered from the readings of the next seconds.</summary>
    private sealed record Survey(BedCommand Command, List<ReadingPayload> Readings, int RoundsBefore)
    {
        public bool IsComplete => Readings.Count >= Command.Payload.Seconds;
    }

    private sealed record StoredCommands(IReadOnlyList<PastCommand> Commands) : StoredValue;
}
