using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Evaluating;
using EdgeVitals.Tools.Measuring;
using EdgeVitals.Tools.Reports;

namespace EdgeVitals.Commands;

[CliCommand(30)]
internal sealed class EvaluateCommand : Command
{
    private readonly Option<string?> _vital = Flags.Choice<VitalName>(
        "--vital",
        "The rate to score; by default the pulse, or the oximeter's in its log."
    );
    private readonly ScoringOptions _scoring;
    private readonly MeasuringOptions _measuring;

    public EvaluateCommand()
        : base("evaluate", "Agreement of a recording's readings with a reference.")
    {
        _scoring = new ScoringOptions(
            this,
            "What measure reads, saved --json readings, "
                + "or a folder of recordings such as UBFC-rPPG or PURE. Several are pooled."
        );
        Options.Add(_vital);
        _measuring = new MeasuringOptions(this);
        SetAction(Run);
    }

    private static (Trial[] Trials, bool UsedMethod) Score(ScoredInput subject, Settings settings, Scoring scoring)
    {
        using Recording recording = Recording.Open(
            subject.Input,
            new TimeOptions(FramesPerSecond: scoring.FramesPerSecond)
        );
        if (subject.Reference is null)
        {
            throw new InputException(
                $"{subject.Input} needs a reference: "
                    + $"give --reference, or put {ScoredInput.ReferenceBeside(subject.Input)} beside it"
            );
        }

        var builder = new TrialBuilder(subject, scoring);
        var loader = new ReferenceLoader(subject, scoring, recording);
        using (var bar = new ProgressBar())
        {
            foreach (ReadingPayload reading in recording.Measure(settings))
            {
                loader.Reach(reading.T);
                builder.Add(reading);
                bar.Show(recording.Progress, reading.T);
            }
        }

        Trial[] trials = builder.Build(loader.Finish(Warnings.Print));
        Warnings.Print(recording.Warning);
        return (trials, recording is not (SavedReadings or SavedObservations) && trials[0].Vital == VitalName.Pulse);
    }

    private int Run(ParseResult parsed)
    {
        Settings settings = _measuring.Load(parsed);
        Scoring scoring = _scoring.Load(parsed, parsed.GetChoice<VitalName>(_vital));
        ScoredInput[] subjects = _scoring.Subjects(parsed);
        using OutputFile? report = _scoring.Report(parsed, subjects);
        (Trial[] Trials, bool UsedMethod)[] scored = Batch.Run(
            subjects,
            subject => Score(subject, settings, scoring),
            Warnings.Print
        );
        var evaluation = new Evaluation(
            [.. scored.SelectMany(one => one.Trials)],
            scoring,
            scored.All(one => one.UsedMethod) ? settings.Method : null
        );

        report?.Commit(EvaluationReport.Of(evaluation).ToString());
        if (_scoring.WantsJson(parsed))
        {
            Console.WriteLine(Json.Serialize(evaluation));
            return ExitCode.Done;
        }

        Console.WriteLine(Printable.Of(EvaluationTables.Introduction(evaluation)));
        Console.WriteLine(EvaluationTables.Alignment(scoring));
        foreach (TextTable table in EvaluationTables.Of(evaluation))
        {
            table.Print(Console.Out);
        }

        return ExitCode.Done;
    }
}
