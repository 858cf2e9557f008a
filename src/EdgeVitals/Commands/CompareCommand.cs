using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Comparing;
using EdgeVitals.Tools.Evaluating;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Commands;

[CliCommand(40)]
internal sealed class CompareCommand : Command
{
    /// <summary>
    /// In grey levels. A face averages thousands of pixels, so it takes far more than a sensor's own noise to drown its
    /// pulse.
    /// </summary>
    private static readonly double[] Noises = [0, 8, 16, 32, 64];

    private readonly Option<bool> _noise = new("--noise")
    {
        Description = $"Repeat with Gaussian pixel noise of {string.Join(", ", Noises[1..])} grey levels.",
    };
    private readonly ScoringOptions _scoring;
    private readonly MeasuringOptions _measuring;

    public CompareCommand()
        : base("compare", "Every method side by side, on one reading of a recording.")
    {
        _scoring = new ScoringOptions(
            this,
            "A video, - for Y4M on standard input, a trace, or a folder of recordings. Several are pooled."
        );
        Options.Add(_noise);
        _measuring = new MeasuringOptions(this, oneMethod: false);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Settings settings = _measuring.Load(parsed);
        Scoring scoring = _scoring.Load(parsed);
        ScoredInput[] subjects = _scoring.Subjects(parsed);
        bool hasReference = subjects.Any(subject => subject.Reference is not null);
        if (hasReference && subjects.FirstOrDefault(subject => subject.Reference is null) is { } lacking)
        {
            throw new InputException(
                $"{lacking.Input} has no {ScoredInput.ReferenceBeside(lacking.Input)}; "
                    + "to be pooled, all recordings need a reference, or none"
            );
        }

        using OutputFile? report = _scoring.Report(parsed, subjects);
        double[] noises = parsed.GetValue(_noise) ? Noises : [0];
        MethodResult[][] entries = Batch.Run(
            subjects,
            subject => new MethodComparison(subject, settings, scoring, noises, Warnings.Print).Run(),
            Warnings.Print
        );
        var ranking = new Ranking([.. entries.SelectMany(some => some)], scoring, hasReference);

        report?.Commit(ComparisonReport.Of(ranking).ToString());
        if (_scoring.WantsJson(parsed))
        {
            Console.WriteLine(Json.Serialize(ranking));
            return ExitCode.Done;
        }

        Console.WriteLine(Printable.Of(ranking.Introduction()));
        ranking.Table().Print(Console.Out);
        ranking.NoiseTable()?.Print(Console.Out);
        Console.WriteLine($"\n{Ranking.Legend()}");
        return ExitCode.Done;
    }
}
