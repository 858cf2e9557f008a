using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Tools.Simulating;

/// <summary>
/// A ward as the user wants it, and the named scene that plays in it. The first people of a scene are its patients.
/// </summary>
internal sealed record SceneRequest(string? Name, int Beds, int Seed)
{
    public double[] PulseBpm { get; init; } = [];

    public double[] BreathsPerMinute { get; init; } = [];

    public (int Width, int Height)? Size { get; init; }

    public double? FramesPerSecond { get; init; }

    public string BedId(int bed) => Beds == 1 ? BedPlan.DefaultId : $"bed-{bed + 1}";

    public Scene ToScene()
    {
        Scene scene = Scenes.Ward(Beds);
        (int width, int height) = Size ?? (scene.Width, scene.Height);
        double scale = Math.Min((double)width / scene.Width, (double)height / scene.Height);
        return Scenes.Apply(
            Name ?? "rest",
            scene with
            {
                Seed = Seed,
                Width = width,
                Height = height,
                FramesPerSecond = FramesPerSecond ?? scene.FramesPerSecond,
                People =
                [
                    .. scene.People.Select(
                        (person, i) =>
                            person with
                            {
                                FaceWidthPixels = person.FaceWidthPixels * scale,
                                PulseBpm = Steady("--pulse", PulseBpm, i) ?? person.PulseBpm,
                                BreathsPerMinute = Steady("--breathing", BreathsPerMinute, i)
                                    ?? person.BreathsPerMinute,
                            }
                    ),
                ],
            }
        );
    }

    /// <summary>Whether the film can be measured only with its beds' zones or outlines.</summary>
    public bool NeedsBeds() => Beds > 1 || Scenes.ShowsFloor(ToScene());

    public string BedsAsYaml() => "beds:\n" + string.Concat(Enumerable.Range(0, Beds).Select(BedAsYaml));

    private string BedAsYaml(int bed)
    {
        Scene scene = ToScene();
        Zone zone = Scenes.BedZone(bed, Beds);
        double[] parts = [zone.X, zone.Y, zone.Width, zone.Height];
        IEnumerable<string> corners = Scenes
            .Outline(scene, scene.People[bed])
            .Select(corner => $"[{corner.X}, {corner.Y}]");
        return $"  - id: {BedId(bed)}\n"
            + $"    zone: [{string.Join(", ", parts.Select(part => Math.Floor(part * 1e4) / 1e4))}]\n"
            + (Scenes.ShowsFloor(scene) ? $"    outline: [{string.Join(", ", corners)}]\n" : "");
    }

    private Func<double, double>? Steady(string flag, double[] rates, int person)
    {
        if (rates.Length > 1 && rates.Length != Beds)
        {
            throw new InputException($"{flag} has {rates.Length} rates; give one, or as many as --beds");
        }

        return rates.Length == 0 ? null : _ => rates[person % rates.Length];
    }
}
