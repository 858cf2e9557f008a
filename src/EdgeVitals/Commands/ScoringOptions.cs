using System.CommandLine;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Tools.Evaluating;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Commands;

/// <summary>
/// Gives a command its recordings, their references, how the two are aligned, and the forms of its result.
/// </summary>
internal sealed class ScoringOptions
{
    private readonly Argument<string[]> _inputs = new("INPUT") { Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> _reference = new("--reference")
    {
        Description =
            "One rate, or a file of rates, R-R intervals, a contact PPG or an ECG: a table, EDF or TCX. "
            + $"Default: NAME{ScoredInput.ReferenceSuffix} beside the input.",
        HelpName = "FILE",
    };

    private readonly Option<string?> _column = new("--column")
    {
        Description = "The reference's column or signal, by its name or its place from 1.",
        HelpName = "NAME",
    };

    private readonly Option<TimeUnit?> _timeUnit = TimeFlags.Unit(
        "The unit of the reference's times, if it states none; without times, how long a row lasts."
    );
    private readonly Option<double?> _fps = TimeFlags.FramesPerSecond();
    private readonly Option<double?> _offset = Flags.Number(
        "--offset",
        "SECONDS",
        "Added to the reference's times: how much later it was started.",
        -1e9,
        1e9
    );
    private readonly Option<double?> _lag = Flags.Number(
        "--lag",
        "SECONDS",
        "A reading at t is compared with the reference at t minus this. Default: 5, or 12 for breathing.",
        0,
        120
    );

    private readonly Option<double?> _settle = Flags.Number(
        "--settle",
        "SECONDS",
        "Count the coverage from this second on.",
        0,
        1e9,
        whole: true
    );
    private readonly Option<string?> _bed = new("--bed") { Description = "The one bed to score.", HelpName = "BED" };
    private readonly Option<bool> _json = new("--json") { Description = "The figures as one JSON object." };
    private readonly Option<string?> _report = new("--report")
    {
        Description = "Also write a page with plots.",
        HelpName = "FILE.html",
    };

    public ScoringOptions(Command command, string inputDescription)
    {
        _inputs.Description = inputDescription;
        _inputs.Validators.Add(result =>
        {
            // A list of inputs would otherwise swallow a misspelt flag.
            if (
                result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is
                { } flag
            )
            {
                result.AddError($"Unrecognized option '{flag.Value}'.");
            }
        });
        command.Arguments.Add(_inputs);
        foreach (
            Option option in (Option[])
                [_reference, _column, _timeUnit, _fps, _offset, _lag, _settle, _bed, _json, _report]
        )
        {
            command.Options.Add(option);
        }
    }

    public ScoredInput[] Subjects(ParseResult parsed) =>
        ScoredInput.Find(parsed.GetRequiredValue(_inputs), parsed.GetValue(_reference), Warnings.Print);

    public Scoring Load(ParseResult parsed, VitalName? vital = null) =>
        new()
        {
            Vital = vital,
            LagSeconds = parsed.GetValue(_lag)
                ?? (vital == VitalName.Breathing ? Scoring.BreathingLagSeconds : Scoring.DefaultLagSeconds),
            OffsetSeconds = parsed.GetValue(_offset) ?? 0,
            SettleSeconds = (long)(parsed.GetValue(_settle) ?? 0),
            Bed = parsed.GetValue(_bed),
            Column = parsed.GetValue(_column),
            TimeUnit = parsed.GetValue(_timeUnit),
            FramesPerSecond = parsed.GetValue(_fps),
        };

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(_json);

    public OutputFile? Report(ParseResult parsed, IEnumerable<ScoredInput> subjects) =>
        parsed.GetValue(_report) is { } path
            ? new OutputFile(path, subjects.SelectMany(subject => new[] { subject.Input, subject.Reference }))
            : null;
}
