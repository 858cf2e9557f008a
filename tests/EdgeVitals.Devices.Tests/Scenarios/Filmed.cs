using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>One second of one vital, beside the truth.</summary>
internal readonly record struct Second(long T, Vital Vital, double Truth)
{
    public double? Error => Vital.Bpm is { } bpm ? Math.Abs(bpm - Truth) : null;

    public override string ToString() => Vital.Bpm is { } bpm ? $"{T}:{bpm:F0}" : $"{T}:{Vital.Status}";
}

/// <summary>
/// A scene run through the whole pipeline: only its pixels reach the ward, and the real detector finds the faces.
/// </summary>
internal sealed class Filmed
{
    private static readonly ThreadLocal<BlazeFaceDetector> Detectors = new(() => new BlazeFaceDetector());

    private readonly SimulatedCamera _truth;

    /// <param name="eachSecond">Called before each second's first frame.</param>
    public Filmed(
        Scene scene,
        double seconds,
        WardOptions? options = null,
        Action<Ward, SimulatedCamera, int>? eachSecond = null
    )
    {
        using var camera = new SimulatedCamera(scene, seconds);
        _truth = camera;
        Ward = new Ward(options ?? new WardOptions(), Detectors.Value!);
        for (int next = 0; camera.Read(CancellationToken.None) is { } frame; frame.Dispose())
        {
            Ward.Push(frame, Readings);
            if (frame.TimeSeconds >= next)
            {
                eachSecond?.Invoke(Ward, camera, next++);
            }
        }

        Ward.Finish(Readings);
    }

    public Ward Ward { get; }

    public List<BedReading> Readings { get; } = [];

    /// <summary>A small picture of one bed, whose skin tone follows the seed.</summary>
    public static Scene Bed(int seed, double bpm = 72, Func<Person, Person>? change = null)
    {
        var person = new Person
        {
            FaceWidthPixels = 60,
            Skin = Person.SkinTones[seed % Person.SkinTones.Count],
            PulseBpm = _ => bpm,
        };
        return new Scene
        {
            Width = 256,
            Height = 240,
            Seed = seed,
            People = [change?.Invoke(person) ?? person],
        };
    }

    /// <summary>The same, with room for a body that lies at any angle.</summary>
    public static Scene TurnedBed(int seed, double degrees, Func<Person, Person>? change = null)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(degrees));
        Scene scene = Bed(seed, change: person =>
            person with
            {
                AngleDegrees = degrees,
                X = 0.5 + (0.27 * sine),
                Y = 0.5 - (0.27 * cosine),
            }
        );
        return Scenes.Everyone(scene with { Width = 272, Height = 272 }, change ?? (person => person));
    }

    public static WardOptions At(Site site, Zone? zone = null) =>
        new() { Beds = [new BedPlan(BedPlan.DefaultId, zone ?? Zone.Whole, site)] };

    /// <summary>A light whose tint wanders from frame to frame, as a seeded function of time.</summary>
    public static Func<double, Rgb> Restless(int seed, Rgb size)
    {
        var random = new Random(seed);
        float level = 0;
        return _ => new Rgb(1, 1, 1) + (size * (level = (0.9f * level) + random.NextSingle() - 0.5f));
    }

    public Second[] Pulse(int person = 0, string bed = BedPlan.DefaultId) =>
        [
            .. Readings
                .Where(reading => reading.Bed == bed)
                .Select(reading => new Second(
                    reading.Second,
                    reading.Pulse,
                    _truth.TruePulseBpm(person, reading.Second)
                )),
        ];

    public Second[] Breathing(int person = 0, string bed = BedPlan.DefaultId) =>
        [
            .. Readings
                .Where(reading => reading.Bed == bed)
                .Select(reading => new Second(
                    reading.Second,
                    reading.Breathing,
                    _truth.TrueBreathsPerMinute(person, reading.Second)
                )),
        ];
}
