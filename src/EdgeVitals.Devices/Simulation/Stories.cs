namespace EdgeVitals.Devices.Simulation;

/// <summary>Things that happen to a simulated person, each as a change to any of them. Times are in seconds.</summary>
public static class Stories
{
    /// <summary>A turn takes this long, and so does each leg of a visitor's way.</summary>
    public const double MoveSeconds = 3;

    /// <summary>In face widths: a slow walk, and far enough to leave any picture.</summary>
    private const double WalkPerSecond = 2.5,
        AwayWidths = 16;

    public static Person StopsBreathing(this Person person, double at) =>
        person with
        {
            BreathsPerMinute = time => time < at ? person.BreathsPerMinute(time) : 0,
        };

    /// <summary>
    /// Is awake: the body sways by as much as it breathes, the head wanders and turns, and every 25 s they shift in
    /// their seat. No two of these keep time.
    /// </summary>
    public static Person Fidgets(this Person person)
    {
        static double Wander(double time, double pace) =>
            Math.Sin(pace * time)
            + (0.6 * Math.Sin((1.62 * pace * time) + 1))
            + (0.3 * Math.Sin((2.71 * pace * time) + 2));
        static double Shift(double time) => Ease(4 * (time % 50), 4 * 20) - Ease(4 * (time % 50), 4 * 45);
        return person with
        {
            BodyOffset = time =>
                Along(person, (0.012 * Wander(time, 0.5)) + (0.04 * Shift(time)), 0.004 * Wander(time, 0.3)),
            HeadOffset = time => Along(person, 0.05 * Wander(time, 0.8), 0.02 * Wander(time + 9, 0.65)),
        };
    }

    /// <summary>Rolls to one side, face away, and the next time back again.</summary>
    public static Person TurnsOver(this Person person, params double[] times)
    {
        double Rolled(double time) => times.Select((at, turn) => (turn % 2 == 0 ? 1 : -1) * Ease(time, at)).Sum();
        return person with
        {
            BodyOffset = time =>
                Along(person, across: 0.45 * Rolled(time), down: 0.25 * Math.Sin(Math.PI * Rolled(time))),
            FaceTurnedAway = time => Rolled(time) > 0.5 || person.FaceTurnedAway(time),
        };
    }

    /// <summary>Walks out of the picture to their side, and leaves the blanket.</summary>
    /// <param name="backAt">When they are in bed again.</param>
    public static Person GetsUp(this Person person, double at, double backAt = double.PositiveInfinity) =>
        person with
        {
            WalkOffset = time =>
                Along(
                    person,
                    across: -Math.Clamp(WalkPerSecond * Math.Min(time - at, backAt - time), 0, AwayWidths),
                    down: 0
                ),
        };

    /// <summary>
    /// Someone who comes in from the patient's side, stands by the bed, leans over their face for a quarter of a
    /// minute, and goes.
    /// </summary>
    /// <param name="standSeconds">How long after coming in they lean over.</param>
    public static Person Visitor(this Person patient, double at, double standSeconds = 14)
    {
        double Distance(double time) =>
            (6 * (1 - Ease(time, at)))
            + (1.9 * (1 - Ease(time, at + standSeconds)))
            + (8 * Ease(time, at + standSeconds + 18));
        return new Person
        {
            X = patient.X,
            Y = patient.Y,
            InBed = false,
            FaceWidthPixels = 1.35 * patient.FaceWidthPixels,
            AngleDegrees = patient.AngleDegrees - 70,
            Skin = patient.Skin == Person.SkinTones[2] ? Person.SkinTones[0] : Person.SkinTones[2],
            PulseBpm = time => patient.PulseBpm(time) + 33,
            PulseSize = patient.PulseSize,
            PulseColour = patient.PulseColour,
            BreathsPerMinute = _ => 24,
            Present = time => time >= at && time < at + standSeconds + 26,
            BodyOffset = time => Along(patient, Distance(time), 0),
        };
    }

    /// <summary>From face widths in the person's own directions to pixels.</summary>
    private static (double X, double Y) Along(Person person, double across, double down)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(person.AngleDegrees));
        return (
            person.FaceWidthPixels * ((across * cosine) - (down * sine)),
            person.FaceWidthPixels * ((across * sine) + (down * cosine))
        );
    }

    private static double Ease(double time, double start) =>
        (1 - Math.Cos(Math.PI * Math.Clamp((time - start) / MoveSeconds, 0, 1))) / 2;
}
