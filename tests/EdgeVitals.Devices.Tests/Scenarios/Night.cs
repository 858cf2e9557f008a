using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>How a bed is watched for falls. Without an outline, it is not.</summary>
internal sealed record FallWatching
{
    public IReadOnlyList<Corner>? Outline { get; init; }

    public bool IsBedExitOn { get; init; }

    public bool HasModel { get; init; } = true;
}

/// <summary>Pictures run through a ward and an adult's alarms: what the nurse hears.</summary>
internal sealed class Night
{
    private static readonly ThreadLocal<BlazeFaceDetector> Detectors = new(() => new BlazeFaceDetector());

    /// <param name="eachSecond">Called after each reading.</param>
    public Night(
        IFrameSource source,
        Action<Ward, long>? eachSecond = null,
        Zone? zone = null,
        FallWatching? falls = null
    )
    {
        using MoveNetFinder? poses = falls is { HasModel: true } ? new MoveNetFinder() : null;
        var plan = new BedPlan(BedPlan.DefaultId, zone ?? Zone.Whole) { Outline = falls?.Outline };
        var ward = new Ward(new WardOptions { Beds = [plan] }, Detectors.Value!) { PoseFinder = poses };
        var alarms = new BedAlarms(AlarmLimits.Of(Profile.Adult), new AlarmDelays())
        {
            IsBedExitOn = falls is { IsBedExitOn: true },
        };
        List<BedReading> readings = [];
        List<Alarm> changes = [];
        using (source)
        {
            while (source.Read(CancellationToken.None) is { } frame)
            {
                using (frame)
                {
                    ward.Push(frame, readings);
                }

                foreach (BedReading reading in readings)
                {
                    alarms.Update(reading, changes);
                    Readings.Add(reading);
                    Events.AddRange(changes.Select(alarm => (reading.Second, alarm)));
                    changes.Clear();
                    eachSecond?.Invoke(ward, reading.Second);
                }

                readings.Clear();
            }
        }
    }

    public Night(
        Scene scene,
        double seconds,
        Action<Ward, long>? eachSecond = null,
        Zone? zone = null,
        FallWatching? falls = null
    )
        : this(new SimulatedCamera(scene, seconds), eachSecond, zone, falls) { }

    public List<BedReading> Readings { get; } = [];

    public List<(long T, Alarm Alarm)> Events { get; } = [];

    public (long T, Alarm Alarm)[] Sounded =>
        [.. Events.Where(raised => raised.Alarm is { State: AlarmState.Active, IsAdvisory: false })];

    /// <summary>
    /// A bed as a ceiling camera sees it. The seed picks the angle and the skin tone, and every other seed is grey.
    /// </summary>
    public static Scene Ceiling(int seed, Func<Person, Person>? story = null)
    {
        const int Side = 336;
        const double Face = 48,
            FaceFromCentre = 2 * Face / Side;
        double degrees = 67 * seed;
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(degrees));
        bool isGrey = seed % 2 == 1;
        var person = new Person
        {
            X = 0.5 + (FaceFromCentre * sine),
            Y = 0.5 - (FaceFromCentre * cosine),
            AngleDegrees = degrees,
            FaceWidthPixels = Face,
            Skin = Person.SkinTones[(seed + (seed / 6)) % Person.SkinTones.Count],
            ChestMotionPixels = 0.7,
            HeartbeatMotionPixels = 0.03,
        };
        person = isGrey ? person with { PulseColour = new Rgb(1, 1, 1) } : person;
        return new Scene
        {
            Width = Side,
            Height = Side,
            FramesPerSecond = 10,
            Seed = seed,
            Monochrome = isGrey,
            People = [story?.Invoke(person) ?? person],
        };
    }

    public IEnumerable<BedReading> After(double second) => Readings.Where(reading => reading.Second > second);

    /// <summary>The share of the seconds after one whose rate is within the tolerance of the truth.</summary>
    public double ShareRight(Func<BedReading, Vital> vital, double after, double truth, double tolerance) =>
        After(after).Average(reading => Math.Abs(vital(reading).Bpm - truth ?? double.NaN) <= tolerance ? 1 : 0.0);

    public void Check(bool holds, string what) => Assert.True(holds, $"{what}: {this}");

    public void CheckNeverWrong(Func<BedReading, Vital> vital, double truth, double tolerance)
    {
        string[] wrong =
        [
            .. Readings
                .Where(reading => Math.Abs(vital(reading).Bpm - truth ?? 0) > tolerance)
                .Select(reading => $"{reading.Second}:{vital(reading).Bpm:0.0}"),
        ];
        Check(wrong.Length == 0, $"{wrong.Length} numbers that are not {truth} ({string.Join(' ', wrong.Take(40))})");
    }

    /// <summary>
    /// Checks that a stop of breathing sounds at high priority in time, and that nothing sounds before it.
    /// </summary>
    /// <returns>The delay.</returns>
    public long CheckNoBreathing(int stoppedAt, int withinSeconds = 30)
    {
        Check(Sounded.Length > 0, "nothing sounded");
        (long t, Alarm alarm) = Sounded[0];
        Check(
            alarm
                is {
                    Name: AlarmName.BreathingLow,
                    Priority: AlarmPriority.High,
                    Cause: AlarmCause.NoBreathing,
                    Value: 0
                },
            "another alarm"
        );
        Check(t > stoppedAt && t <= stoppedAt + withinSeconds, "out of time");
        Check(After(stoppedAt).All(reading => reading.Presence == Presence.InBed), "not in bed");
        return t - stoppedAt;
    }

    /// <summary>The readings at which anything changed, and the events.</summary>
    public override string ToString()
    {
        static string Words(Vital vital) => vital.Bpm is { } bpm ? $"{bpm:0}" : $"{vital.Status}";
        static bool Differ(Vital a, Vital b) => a.Status != b.Status || Math.Abs(a.Bpm - b.Bpm ?? 0) > 1.5;
        List<BedReading> shown = [];
        foreach (BedReading reading in Readings)
        {
            if (
                shown is not [.., var last]
                || last.Presence != reading.Presence
                || Differ(last.Pulse, reading.Pulse)
                || Differ(last.Breathing, reading.Breathing)
            )
            {
                shown.Add(reading);
            }
        }

        IEnumerable<string> readings = shown
            .Take(60)
            .Select(r => $"{r.Second}:{r.Presence}/{Words(r.Pulse)}/{Words(r.Breathing)}");
        IEnumerable<string> events = Events.Select(e =>
            $"{e.T}:{e.Alarm.Name} {e.Alarm.State} {e.Alarm.Cause}{(e.Alarm.IsAdvisory ? "advisory" : "")}"
        );
        return $"[{string.Join(", ", events)}] {string.Join(' ', readings)}";
    }
}
