using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Core.Magnification.Video;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Magnifying;

namespace EdgeVitals.Commands;

[CliCommand(50)]
internal sealed class MagnifyCommand : Command
{
    private static readonly Dictionary<string, MagnifyVariant> Variants = Enum.GetValues<MagnifyVariant>()
        .ToDictionary(v => Json.Name(v).Replace('_', '-'));

    private readonly Argument<string> _input = new("INPUT")
    {
        Description = "A video, a folder of numbered pictures, or - for Y4M on standard input.",
    };
    private readonly Argument<string> _output = new("OUTPUT")
    {
        Description = "A .mp4, .mov, .mkv, .avi or .y4m file, or - for Y4M on standard output.",
    };
    private readonly Option<string?> _variant = Flags.Choice(
        "--variant",
        "The first three show colour, the last motion.",
        Variants.Keys
    );
    private readonly Option<double?> _alpha = Flags.Number(
        "--alpha",
        "A",
        "The gain in the middle of the band. Default: 30, or 10 for motion.",
        0,
        1000
    );
    private readonly Option<double[]> _band = Flags.Numbers(
        "--band",
        "LOW-HIGH",
        "In bpm. Default: 45-120, or 24-180 for motion.",
        '-',
        (2, 2),
        1,
        30_000
    );
    private readonly Option<double?> _level = Flags.Number(
        "--level",
        "N",
        "Colour is averaged over cells of 2^N pixels. Default: 5.",
        1,
        MagnifyOptions.MaxLevel,
        whole: true
    );

    private readonly Option<double?> _wavelength = Flags.Number(
        "--wavelength",
        "PIXELS",
        "Motion in finer detail is magnified less. Default: 16.",
        1,
        10_000
    );
    private readonly Option<double?> _chroma = Flags.Number(
        "--chroma",
        "SHARE",
        "The share of alpha that motion's colour gets. Default: 0.1.",
        0,
        1
    );
    private readonly Option<double?> _fps = TimeFlags.FramesPerSecond();
    private readonly Option<bool> _faces = new("--faces") { Description = "Magnify only the faces." };
    private readonly Option<bool> _beside = new("--side-by-side") { Description = "Show the original on the left." };

    public MagnifyCommand()
        : base("magnify", "Write a video in which the pulse or small motions can be seen.")
    {
        Arguments.Add(_input);
        Arguments.Add(_output);
        foreach (
            Option option in (Option[])[_variant, _alpha, _band, _faces, _beside, _level, _wavelength, _chroma, _fps]
        )
        {
            Options.Add(option);
        }

        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        MagnifyOptions options = OptionsOf(parsed);
        string path = parsed.GetRequiredValue(_input);
        MagnifyJob.Run(
            path,
            parsed.GetValue(_fps),
            parsed.GetRequiredValue(_output),
            options,
            parsed.GetValue(_faces),
            parsed.GetValue(_beside),
            Warnings.Print
        );
        return ExitCode.Done;
    }

    private MagnifyOptions OptionsOf(ParseResult parsed)
    {
        MagnifyOptions usual = MagnifyOptions.For(
            parsed.GetValue(_variant) is { } name ? Variants[name] : MagnifyVariant.GdownIirFast
        );
        Option<double?>[] foreign = usual.Variant == MagnifyVariant.LpyrIir ? [_level] : [_wavelength, _chroma];
        if (foreign.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } unused)
        {
            throw new InputException(
                $"{unused.Name} {(unused == _level ? "does not apply" : "applies only")} to --variant lpyr-iir"
            );
        }

        double[] band = parsed.GetValue(_band) is [_, _] given ? given : [usual.LowBpm, usual.HighBpm];
        return band[1] < band[0] * 1.01
            ? throw new InputException("--band must go from a lower rate to a higher one, such as 50-60")
            : usual with
            {
                Alpha = parsed.GetValue(_alpha) ?? usual.Alpha,
                LowBpm = band[0],
                HighBpm = band[1],
                Level = (int?)parsed.GetValue(_level) ?? usual.Level,
                WavelengthPixels = parsed.GetValue(_wavelength) ?? usual.WavelengthPixels,
                Chroma = parsed.GetValue(_chroma) ?? usual.Chroma,
            };
    }
}
