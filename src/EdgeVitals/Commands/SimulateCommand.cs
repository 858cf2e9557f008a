using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Tools.Evaluating;
using EdgeVitals.Tools.Simulating;

namespace EdgeVitals.Commands;

[CliCommand(60)]
internal sealed class SimulateCommand : Command
{
    private readonly Argument<string> _output = new("OUTPUT")
    {
        Description = "A .mp4, .mov, .mkv, .avi or .y4m file, or - for Y4M on standard output.",
    };
    private readonly Option<string?> _scene = Flags.Choice("--scene", "What happens.", Scenes.Names);
    private readonly Option<double?> _beds = Flags.Number(
        "--beds",
        "N",
        "Beds side by side. Default: 1.",
        1,
        WardOptions.MaxBeds,
        whole: true
    );
    private readonly Option<double?> _seconds = Flags.Number("--seconds", "SECONDS", "Default: 60.", 1, 7 * 86400);
    private readonly Option<double?> _seed = Flags.Number(
        "--seed",
        "N",
        "The same seed gives the same pixels. Default: 1.",
        0,
        1_000_000_000,
        whole: true
    );
    private readonly Option<double[]> _pulse = Flags.Numbers(
        "--pulse",
        "BPM[,BPM...]",
        "A steady pulse: one for all beds, or one each.",
        ',',
        (1, WardOptions.MaxBeds),
        20,
        300
    );
    private readonly Option<double[]> _breathing = Flags.Numbers(
        "--breathing",
        "RATE[,RATE...]",
        "Breaths a minute, likewise.",
        ',',
        (1, WardOptions.MaxBeds),
        0,
        100
    );
    private readonly Option<double[]> _size = Flags.Numbers(
        "--size",
        "WIDTHxHEIGHT",
        "In pixels; the people are scaled to fit.",
        'x',
        (2, 2),
        64,
        FrameFormat.MaxSide
    );
    private readonly Option<double?> _fps = Flags.Number("--fps", "RATE", "Frames a second. Default: 30.", 5, 240);
    private readonly Option<string?> _truth = new("--truth")
    {
        Description = $"Where to write the true rates. Default: NAME{ScoredInput.ReferenceSuffix} beside the video.",
        HelpName = "FILE",
    };

    public SimulateCommand()
        : base("simulate", "Write a simulated ward as video, with its true rates.")
    {
        Arguments.Add(_output);
        foreach (Option option in (Option[])[_scene, _beds, _seconds, _seed, _pulse, _breathing, _size, _fps, _truth])
        {
            Options.Add(option);
        }

        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var request = new SceneRequest(
            parsed.GetValue(_scene),
            (int)(parsed.GetValue(_beds) ?? 1),
            (int)(parsed.GetValue(_seed) ?? 1)
        )
        {
            PulseBpm = parsed.GetValue(_pulse) ?? [],
            BreathsPerMinute = parsed.GetValue(_breathing) ?? [],
            Size = parsed.GetValue(_size) is [var width, var height] ? ((int)width, (int)height) : null,
            FramesPerSecond = parsed.GetValue(_fps),
        };
        double seconds = parsed.GetValue(_seconds) ?? 60;
        string path = parsed.GetRequiredValue(_output);
        string? truthPath = parsed.GetValue(_truth) ?? (path == "-" ? null : ScoredInput.ReferenceBeside(path));
        if (truthPath == path)
        {
            throw new InputException("--truth must name another file than the video");
        }

        string? bedsPath = request.NeedsBeds() && path != "-" ? Path.ChangeExtension(path, ".beds.yaml") : null;
        SimulationWriter.Write(request, seconds, path, truthPath, bedsPath);
        if (path != "-")
        {
            Console.WriteLine(
                $"Wrote {path}, with its true rates in {truthPath}"
                    + (bedsPath is null ? "." : $" and its beds, for --config, in {bedsPath}.")
            );
        }

        return ExitCode.Done;
    }
}
