using System.Diagnostics;
using EdgeVitals.Faces.Models;
using EdgeVitals.Faces.Reading;

namespace EdgeVitals.Tests.Faces;

/// <summary>
/// The face models, which <c>./build.sh faces</c> and <c>test-slow</c> fetch, and pictures to show them.
/// </summary>
internal static class FaceKit
{
    public static string Models { get; } = Path.Combine(Repository.Root, "artifacts/app/faces");

    public static string? SkipWithoutModels =>
        FaceModels.WhyMissing(Models) is null ? null : "The face models are not built: ./build.sh faces";

    public static string Portrait(string name) => Repository.Recording($"portraits/{name}.jpg");

    /// <summary>
    /// A made-up face. Those of two people lie 1 apart, and a face lies <paramref name="off"/> from its person's own.
    /// </summary>
    public static FacePrint Print(int person, float off = 0)
    {
        float[] values = new float[FacePrint.Length];
        values[person % (FacePrint.Length - 1)] = (1 + (2 * (person / (FacePrint.Length - 1)))) * MathF.Sqrt(0.5f);
        values[^1] = off;
        return new FacePrint(values);
    }

    public static Task<AppResult> RunAsync(TempFolder state, params IEnumerable<string> args) =>
        App.RunAsync([
            .. args,
            "--config",
            "/dev/null",
            "--set",
            $"state_dir={state.Path}",
            "--set",
            $"faces.models_dir={Models}",
        ]);

    /// <summary>Gives the last argument, which is the output.</summary>
    public static async Task<string> FfmpegAsync(params string[] args)
    {
        ProcessStartInfo start = App.StartInfo(["-v", "error", "-y", .. args]);
        start.FileName = "ffmpeg";
        AppResult result = await App.RunAsync(start);
        Assert.True(result.ExitCode == 0, result.Errors);
        return args[^1];
    }

    /// <summary>A film in which each portrait stands for some seconds.</summary>
    public static Task<string> FilmAsync(string path, int secondsEach, params string[] pictures)
    {
        string[] inputs =
        [
            .. pictures.SelectMany(picture =>
                (string[])["-loop", "1", "-framerate", "15", "-t", $"{secondsEach}", "-i", picture]
            ),
        ];
        return FfmpegAsync([
            .. inputs,
            "-filter_complex",
            $"concat=n={pictures.Length},format=yuv420p,noise=alls=3:allf=t",
            path,
        ]);
    }
}

/// <summary>A fact that runs the face models, and is reported as skipped without them.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ModelFactAttribute : FactAttribute
{
    public ModelFactAttribute() => Skip = FaceKit.SkipWithoutModels;
}

/// <summary>A fact that shows real portraits to the face models, and is reported as skipped without either.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class PortraitFactAttribute : FactAttribute
{
    public PortraitFactAttribute() => Skip = FaceKit.SkipWithoutModels ?? Repository.SkipWithoutRecordings;
}
