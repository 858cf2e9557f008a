using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// The stock scenes: a ward at rest, and each thing that is known to fool a camera, as a change to any scene.
/// </summary>
public static class Scenes
{
    /// <summary>When something happens in a scene: late enough for the pulse to be established.</summary>
    public const double EventSeconds = 20;

    /// <summary>The same for breathing, which takes longer.</summary>
    public const double BreathingEventSeconds = 40;

    private static readonly Prop[] BusyRoom =
    [
        new(PropKind.Curtain, new Zone(-0.05, 0, 0.2, 1)) { Motion = time => 3 * Wave(time, 14) },
        new(PropKind.Clock, new Zone(0.82, 0.05, 0.12, 0.16)),
        new(PropKind.Fan, new Zone(0.78, 0.55, 0.15, 0.2)) { Motion = time => 8 * Wave(time, 6) },
    ];

    private static readonly (string Name, Func<Scene, Scene> Change)[] All =
    [
        ("rest", scene => scene),
        ("monochrome", scene =>
            Everyone(scene with { Monochrome = true }, person =>
                person with
                {
                    PulseSize = 0.0012,
                    PulseColour = new Rgb(1, 1, 1),
                }
            )
        ),
        ("dark-skin", scene =>
            Everyone(scene, person => person with { Skin = Person.SkinTones[^1], PulseSize = 0.002 })
        ),
        ("television", scene => scene with { Light = Flicker(new Rgb(0.006f, 0.012f, 0.01f), RivalBpm(scene)) }),
        ("sway", scene => Everyone(scene, person => person with { HeadOffset = Sway })),
        ("fidgets", scene => Everyone(scene, person => person.Fidgets())),
        ("lamp", scene =>
            scene with
            {
                Light = time => time < EventSeconds ? new Rgb(0.5f, 0.55f, 0.6f) : new Rgb(1.05f, 1, 0.9f),
            }
        ),
        ("step-up", scene =>
            Everyone(scene, person => person with { PulseBpm = time => time < EventSeconds ? 80 : 120 })
        ),
        ("step-down", scene =>
            Everyone(scene, person => person with { PulseBpm = time => time < EventSeconds ? 80 : 40 })
        ),
        ("tachycardia", scene =>
            Everyone(scene, person => person with { PulseBpm = time => time < EventSeconds ? 75 : 150 })
        ),
        ("pacemaker", scene => Everyone(scene, person => person with { PulseBpm = _ => 70, BeatVariation = 0 })),
        ("leaves", scene => Everyone(scene, person => person.GetsUp(EventSeconds))),
        ("visitor", scene => scene with { People = [.. scene.People, scene.People[0].Visitor(EventSeconds)] }),
        ("turned-away", scene =>
            Everyone(scene, person => person with { FaceTurnedAway = time => time >= EventSeconds })
        ),
        ("face-down", scene =>
            Everyone(scene, person => person with { FaceTurnedAway = _ => true, HasBareArm = true })
        ),
        ("turns-over", scene => Everyone(scene, person => person.TurnsOver(BreathingEventSeconds))),
        ("breathing-stops", scene => Everyone(scene, person => person.StopsBreathing(BreathingEventSeconds))),
        ("breathing-slows", scene =>
            Everyone(scene, person => person with { BreathsPerMinute = time => time < BreathingEventSeconds ? 15 : 4 })
        ),
        ("sits-up", scene => WithFloor(scene, Act.SitsUp(BreathingEventSeconds))),
        ("walks-off", scene => WithFloor(scene, Act.WalksOff(BreathingEventSeconds))),
        ("falls", scene => WithFloor(scene, Act.Falls(BreathingEventSeconds))),
        ("quilt-falls", scene => WithFloor(scene, Act.LosesQuilt(BreathingEventSeconds))),
        ("photograph", Photograph),
        ("photograph-swaying", scene => Everyone(Photograph(scene), person => person with { BodyOffset = Sway })),
        ("photograph-flicker", scene =>
            Photograph(scene) with
            {
                Light = Flicker(new Rgb(0.005f, 0.012f, 0.008f), RivalBpm(scene)),
            }
        ),
        ("shaking-camera", scene =>
            Photograph(scene) with
            {
                CameraShake = time => (Wave(time, 17), 1.5 * Wave(time + 0.4, 17)),
            }
        ),
        ("empty", scene => Everyone(scene, person => person with { Present = _ => false })),
        ("empty-busy-room", scene => Apply("empty", scene) with { Props = BusyRoom }),
        ("darkness", scene => scene with { Light = _ => new Rgb(0.004f, 0.004f, 0.004f) }),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(scene => scene.Name)];

    /// <summary>
    /// Beds side by side, in two rows if there are more than four, each patient at rest at rates of their own.
    /// </summary>
    public static Scene Ward(int beds)
    {
        (int columns, int rows) = Lattice(beds);
        return new Scene
        {
            Width = beds == 1 ? 640 : 320 * columns,
            Height = 480 * rows,
            People =
            [
                .. Enumerable
                    .Range(0, beds)
                    .Select(bed => new Person
                    {
                        X = BedZone(bed, beds).X + (0.5 / columns),
                        Y = BedZone(bed, beds).Y + (rows == 1 ? 0.26 : 0.085),
                        FaceWidthPixels =
                            beds == 1 ? 110
                            : rows == 1 ? 84
                            : 54,
                        Skin = Person.SkinTones[(1 + (2 * bed) + (bed / 3)) % Person.SkinTones.Count],
                        PulseBpm = _ => 72 + (((bed * 11) + 12) % 34) - 12,
                        BreathsPerMinute = _ => 15 + (((bed * 3) + 2) % 7) - 2,
                    }),
            ],
        };
    }

    public static Zone BedZone(int bed, int beds)
    {
        (int columns, int rows) = Lattice(beds);
        return new Zone((double)(bed % columns) / columns, (double)(bed / columns) / rows, 1.0 / columns, 1.0 / rows);
    }

    /// <summary>The named scene, with the size, people and rates of another.</summary>
    /// <exception cref="InputException">There is no such scene.</exception>
    public static Scene Apply(string name, Scene scene) =>
        Array.Find(All, known => known.Name == name).Change?.Invoke(scene)
        ?? throw new InputException($"there is no scene \"{name}\"; there are {string.Join(", ", Names)}");

    /// <summary>Whether each bed is seen whole, with floor beside it, so that it is worth an outline.</summary>
    public static bool ShowsFloor(Scene scene) => scene.People.All(person => person.Act is not null);

    /// <summary>The corners of a person's mattress, as far as it is in the picture.</summary>
    public static IReadOnlyList<Corner> Outline(Scene scene, Person person)
    {
        double angle = double.DegreesToRadians(person.AngleDegrees);
        var face = new Face(person.X * scene.Width, person.Y * scene.Height, person.FaceWidthPixels, angle, 1);
        static double Share(double pixels, int side) => Math.Round(Math.Clamp(pixels / side, 0, 1), 3);
        return
        [
            .. Drawing
                .MattressCorners.Select(corner => face.Point(corner.U, corner.V))
                .Select(point => new Corner(Share(point.X, scene.Width), Share(point.Y, scene.Height))),
        ];
    }

    /// <summary>One patient of a ward gets up, slips to the floor and climbs back, again and again.</summary>
    public static Scene WithFaller(Scene ward, int bed, double atSeconds, double everySeconds)
    {
        Person faller = WithFloor(ward, Act.SlipsOff(atSeconds, everySeconds)).People[bed];
        return ward with { People = [.. ward.People.Select((person, index) => index == bed ? faller : person)] };
    }

    public static Scene Everyone(Scene scene, Func<Person, Person> change) =>
        scene with
        {
            People = [.. scene.People.Select(change)],
        };

    /// <summary>A light that swings by these shares of each channel.</summary>
    public static Func<double, Rgb> Flicker(Rgb size, double perMinute) =>
        time => new Rgb(1, 1, 1) + (size * (float)Wave(time, perMinute));

    private static (int Columns, int Rows) Lattice(int beds) => beds <= 4 ? (beds, 1) : ((beds + 1) / 2, 2);

    private static double Wave(double time, double perMinute) => Math.Sin(Math.Tau * perMinute / 60 * time);

    /// <summary>Three pixels each way at 55 a minute, on a slow drift.</summary>
    private static (double X, double Y) Sway(double time) =>
        ((3 * Wave(time, 55)) + (8 * Wave(time, 0.7)), Wave(time + 0.1, 55) + (4 * Wave(time, 1.1)));

    /// <summary>A rate in the band that differs with the seed, and lies 15 to 60 from the first person's.</summary>
    private static double RivalBpm(Scene scene)
    {
        double pulse = scene.People[0].PulseBpm(0),
            distance = 15 + (Math.Abs(scene.Seed * 17L) % 46);
        return (scene.Seed % 2 == 0 && pulse - distance > 40) || pulse + distance > 235
            ? pulse - distance
            : pulse + distance;
    }

    /// <summary>Draws back until each bed is seen whole, with floor on one side, and has its patient act.</summary>
    private static Scene WithFloor(Scene scene, Act act)
    {
        // In face widths: a bed and its floor, and where the face lies in them.
        const double Across = 6.6;
        const double Along = 8.8;
        const double FromMiddle = 1.5;
        const double FromTop = 1.5;
        (int columns, int rows) = Lattice(scene.People.Count);
        double size = Math.Min(scene.Width / (columns * Across), scene.Height / (rows * Along));
        return Everyone(scene, person =>
            person with
            {
                X = person.X + (FromMiddle * size / scene.Width),
                Y = (Math.Floor(person.Y * rows) / rows) + (FromTop * size / scene.Height),
                FaceWidthPixels = size,
                Act = act,
            }
        );
    }

    private static Scene Photograph(Scene scene) =>
        Everyone(scene, person => person with { PulseSize = 0, ChestMotionPixels = 0 });
}
