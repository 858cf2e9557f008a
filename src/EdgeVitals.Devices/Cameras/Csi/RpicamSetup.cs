using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeVitals.Core;

namespace EdgeVitals.Devices.Cameras;

/// <summary>What holds for every run of a Raspberry Pi's camera program.</summary>
/// <param name="Mode">The value of --mode, if any.</param>
/// <param name="Tuning">The text of the tuning file to use, if one was found.</param>
internal sealed record RpicamSetup(string Program, string? Mode, string? Tuning)
{
    /// <summary>A stock file has under 300 KiB.</summary>
    private const int MaxTuningBytes = 2 * 1024 * 1024;

    private static readonly string[] TuningRoots = ["/usr/local/share/libcamera/ipa", "/usr/share/libcamera/ipa"];

    /// <param name="tuningRoots">Where libcamera keeps its tunings.</param>
    /// <exception cref="InputException">The program is missing, or the tuning file is wrong.</exception>
    public static RpicamSetup Discover(CameraOptions options, string? program = null, string[]? tuningRoots = null)
    {
        program ??= ChildProcess.Find("rpicam-vid") ?? ChildProcess.Find("libcamera-vid") ?? "rpicam-vid";
        RpicamSensor? sensor = RpicamSensor.Find(program, options.Index);
        string? mode = options.Mode?.ToLowerInvariant() switch
        {
            null => sensor?.WidestMode(options) is { } widest
                ? $"{widest.Width}:{widest.Height}:{widest.Bits}:P"
                : null,
            RpicamSensor.NearestMode => null,
            _ => options.Mode.Replace('x', ':'),
        };
        string? path = options.TuningFile
            ?? Variable("LIBCAMERA_RPI_TUNING_FILE")
            ?? StockTuning(sensor, tuningRoots ?? TuningRoots);
        return new RpicamSetup(program, mode, path is null ? null : ReadTuning(path, steady: options.LockExposure));
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string? StockTuning(RpicamSensor? sensor, string[] roots)
    {
        string[] folders = sensor?.IsOnPi5 == true ? ["rpi/pisp"] : ["rpi/vc4", "raspberrypi"];
        IEnumerable<string> places =
            from root in (Variable("LIBCAMERA_IPA_CONFIG_PATH")?.Split(':') ?? []).Concat(roots)
            from folder in folders
            select Path.Join(root, folder, $"{sensor?.Name}.json");
        return sensor is null ? null : places.FirstOrDefault(File.Exists);
    }

    /// <summary>
    /// With shutter, gain and white balance fixed, the gamma curve and the lens shading would still follow the picture.
    /// </summary>
    private static string ReadTuning(string path, bool steady)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            byte[] bytes = new byte[MaxTuningBytes];
            int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            using var text = new StreamReader(new MemoryStream(bytes, 0, length), Encoding.UTF8);
            var lenient = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            };
            JsonObject tuning = JsonNode.Parse(text.ReadToEnd(), documentOptions: lenient) as JsonObject ?? [];

            // The first version of the format has its stages at the top, and the second in a list.
            JsonObject[] holders = [tuning, .. (tuning["algorithms"] as JsonArray ?? []).OfType<JsonObject>()];
            if (!holders.Any(holder => holder.Any(stage => stage.Key.StartsWith("rpi.", StringComparison.Ordinal))))
            {
                throw new InputException($"camera.tuning_file: {path} is not a tuning of a Raspberry Pi camera");
            }

            foreach (JsonObject holder in steady ? holders : [])
            {
                (holder["rpi.contrast"] as JsonObject)?["ce_enable"] = 0;
                (holder["rpi.alsc"] as JsonObject)?["n_iter"] = 0;
            }

            return tuning.ToJsonString(new JsonSerializerOptions { WriteIndented = true });
        }
        catch (Exception problem) when (problem is JsonException or ArgumentException)
        {
            throw new InputException(
                $"camera.tuning_file: {path} is not JSON of under 2 MiB with each key once",
                problem
            );
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"camera.tuning_file: {path} cannot be read: {problem.Message}", problem);
        }
    }
}
