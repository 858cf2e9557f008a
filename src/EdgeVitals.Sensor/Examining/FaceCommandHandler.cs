using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Faces.Examining;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Beds;
using EdgeVitals.Sensor.Commands;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Examining;

/// <summary>
/// Carries out <c>enrol</c>, <c>forget</c> and <c>examine</c>, once each. It lives on the analysis thread and never
/// waits: the work is the <see cref="FaceWorker"/>'s, and a later turn picks up the result. Whatever fails there is a
/// refusal, and monitoring goes on.
/// </summary>
internal sealed partial class FaceCommandHandler(
    Settings settings,
    Ward ward,
    FaceWorker worker,
    Gallery gallery,
    TimeProvider time,
    ILogger<FaceCommandHandler> log
)
{
    public const int MaxRunning = 8;

    private readonly List<Running> _running = [];

    // An answer is remembered without its face, so that no name outlasts a `forget`.
    private readonly Dictionary<string, CommandHistory> _history = [];

    /// <param name="pausable">
    /// The bed whose pause covers this one: itself, or the first place of <c>beds: auto</c>.
    /// </param>
    public void Take(BedCommand command, MonitoredBed bed, MonitoredBed pausable)
    {
        CommandPayload payload = command.Payload;
        BedSettings plan = settings.Beds.Items.First(one => one.Id == bed.Id);
        if (_running.Find(one => one.Bed == bed && one.Command.Payload.Id == payload.Id) is { } sameId)
        {
            // A true repeat's one answer is on the way.
            if (sameId.Command.Payload != payload)
            {
                command.Reply(ReplyPayload.Refusal(payload.Id, CommandHistory.IdIsTaken));
            }
        }
        else if (HistoryOf(bed).Recall(payload) is { } earlier)
        {
            command.Reply(earlier);
        }
        else if (WhyNot(payload, plan) is { } cause)
        {
            command.Reply(ReplyPayload.Refusal(payload.Id, cause));
        }
        else
        {
            _running.Add(
                payload.Command == CommandName.Forget
                    ? new Running(command, bed, pausable) { Outcome = worker.RunAsync(() => Forget(payload)) }
                    : new Running(command, bed, pausable)
                    {
                        Watch = new FaceWatch(payload, new BedPlan(plan.Id, plan.Zone), ward, worker),
                    }
            );
        }
    }

    public void Observe(ReadingPayload reading)
    {
        foreach (Running running in _running)
        {
            if (running.Bed.Id == reading.Bed)
            {
                running.Watch?.Observe(reading);
            }
        }
    }

    /// <summary>Call it in every turn of the loop, with or without a frame.</summary>
    public void Turn(Frame? frame)
    {
        foreach (Running running in _running)
        {
            running.Outcome ??= Advance(running, frame);
        }

        while (_running.Find(running => running.Outcome is { IsCompleted: true }) is { } done)
        {
            _running.Remove(done);
            Answer(done);
        }
    }

    private static Task<ExaminationPayload?> Failed(Exception cause) => Task.FromException<ExaminationPayload?>(cause);

    [LoggerMessage(LogLevel.Information, "{Bed}: {Command}: {Outcome}")]
    private static partial void LogCommand(ILogger log, string bed, CommandPayload command, string outcome);

    [LoggerMessage(LogLevel.Error, "{Bed}: {Command} failed:")]
    private static partial void LogFailure(ILogger log, Exception failure, string bed, CommandPayload command);

    private CommandHistory HistoryOf(MonitoredBed bed) =>
        _history.TryGetValue(bed.Id, out CommandHistory? history) ? history : _history[bed.Id] = new CommandHistory([]);

    private string? WhyNot(CommandPayload command, BedSettings plan) =>
        command.Command switch
        {
            _ when _running.Count >= MaxRunning => $"{MaxRunning} face commands are running already: try again",
            CommandName.Forget => null,
            _ when !settings.Faces.Enabled =>
                "faces are off: set faces.enabled, and install the package edgevitals-faces",
            _ when plan.Site != Site.Face => "this bed's site is not `face`",
            _ => null,
        };

    /// <summary>Null while the watch goes on.</summary>
    private Task<ExaminationPayload?>? Advance(Running running, Frame? frame)
    {
        if (running.Pausable.IsPaused)
        {
            return Failed(new InputException("the bed is paused"));
        }

        if (running.Bed.Stay != running.Stay)
        {
            return Failed(new InputException("the bed's patient changed"));
        }

        running.Watch!.Turn(frame);
        return running.Watch switch
        {
            { Failure: { } failure } => Failed(failure),
            { Result: { } series } => Conclude(running.Command.Payload, series),
            _ => null,
        };
    }

    private Task<ExaminationPayload?> Conclude(CommandPayload command, FaceSeries series) =>
        worker.RunAsync(() => command.Command == CommandName.Enrol ? Enrol(command, series) : Examine(series));

    private ExaminationPayload? Enrol(CommandPayload command, FaceSeries series)
    {
        if (series.Prints.Count < Recognition.LeastFrames)
        {
            bool wereAllClear = series.Prints.Count == series.LookCount;
            throw new InputException(
                wereAllClear
                    ? "too few frames came: check the camera and the box's load"
                    : Explanations.Of(series.UsualFlaw)
            );
        }

        gallery.Enrol(command.Patient!, series.Prints);
        return null;
    }

    private ExaminationPayload? Forget(CommandPayload command) =>
        gallery.Forget(command.Patient!) ? null : throw new InputException(Gallery.NotEnrolled);

    private ExaminationPayload Examine(FaceSeries series) =>
        new Examiner(gallery, time).OfSeries([series], ExaminationSource.Camera, settings.Camera.IsSimulated)[0];

    private void Answer(Running done)
    {
        CommandPayload command = done.Command.Payload;
        Exception? failure = done.Outcome!.Exception?.InnerException;
        if (failure is not (null or InputException))
        {
            LogFailure(log, failure, done.Bed.Id, command);
        }

        ExaminationPayload? examination =
            failure is null && done.Outcome.Result is { } found ? found with { Id = command.Id, Ok = true } : null;
        ReplyPayload reply = examination?.ToReply()
            ?? new ReplyPayload(command.Id, Ok: failure is null) { Error = failure?.Message };
        HistoryOf(done.Bed).Add(command, reply);
        LogCommand(log, done.Bed.Id, command, reply.Error ?? "done");
        if (examination is not null && done.Command.Examined is { } tell)
        {
            tell(examination);
        }
        else
        {
            done.Command.Reply(reply);
        }
    }

    private sealed class Running(BedCommand command, MonitoredBed bed, MonitoredBed pausable)
    {
        public BedCommand Command => command;

        public MonitoredBed Bed { get; } = bed;

        public MonitoredBed Pausable => pausable;

        public string? Stay { get; } = bed.Stay;

        public FaceWatch? Watch { get; init; }

        /// <summary>
        /// Set when only the worker's last job is left. Its result is null for all but an examination.
        /// </summary>
        public Task<ExaminationPayload?>? Outcome { get; set; }
    }
}
