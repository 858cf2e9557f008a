using System.Text.Json;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Tools.Measuring;

/// <summary>Small inputs with known rates, and what the program says about them.</summary>
internal static class Samples
{
    /// <summary>A face's mean colour at 30 frames a second.</summary>
    public static string Trace(double bpm, int seconds)
    {
        var random = new Random(1);
        return "t,r,g,b\n"
            + string.Concat(
                Enumerable
                    .Range(0, 30 * seconds)
                    .Select(i =>
                    {
                        double pulse = 0.003 * Math.Sin(Math.Tau * bpm / 60 * i / 30);
                        string Level(double mean, double share) =>
                            $"{(mean * (1 + (share * pulse))) + (0.05 * random.NextDouble()):0.000}";
                        return $"{i / 30.0:0.000},{Level(180, 0.43)},{Level(130, 1)},{Level(105, 0.69)}\n";
                    })
            );
    }

    /// <summary>Readings as <c>measure --json</c> prints them, from t = 1.</summary>
    public static string Readings(
        int seconds,
        Func<int, double?> bpm,
        string bed = "main",
        Func<int, double>? confidence = null
    ) =>
        string.Concat(
            Enumerable
                .Range(1, seconds)
                .Select(t =>
                    JsonSerializer.Serialize(
                        new
                        {
                            bed,
                            t,
                            pulse = new { bpm = bpm(t), confidence = confidence?.Invoke(t) ?? 1 },
                        }
                    ) + "\n"
                )
        );

    public static async Task<JsonElement[]> JsonOf(params string[] args)
    {
        AppResult result = await App.RunAsync([.. args, "--json"]);
        Assert.True(result is { ExitCode: 0, Errors: "" }, result.Errors);
        Assert.All(args[0] == "measure" ? result.OutputLines : [], line =>
            Assert.True(Schemas.Allows("vitals", line), line)
        );
        return [.. result.OutputLines.Select(line => JsonElement.Parse(line))];
    }

    /// <summary>The number at a path such as <c>pulse.bpm</c>, or null.</summary>
    public static double? Number(this JsonElement json, string path) =>
        json.At(path) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;

    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.')
            .Aggregate(json, (parent, key) =>
                int.TryParse(key, out int index) ? parent[index] : parent.GetProperty(key)
            );

    public static async Task<string> SimulateAsync(TempFolder folder, string name, params string[] options)
    {
        AppResult result = await App.RunAsync(["simulate", folder.PathOf(name), .. options]);
        Assert.True(result.ExitCode == 0, result.Errors);
        return folder.PathOf(name);
    }
}
