using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// A simulated patient, visitor or photograph. Everything that changes is a function of the time in seconds.
/// </summary>
public sealed record Person
{
    /// <summary>Six tones as a camera sees them, from the lightest to the darkest.</summary>
    public static IReadOnlyList<Rgb> SkinTones { get; } =
    [new(232, 194, 172), new(216, 170, 140), new(190, 140, 106), new(156, 108, 78), new(116, 78, 56), new(78, 52, 40)];

    /// <summary>The centre of the face, as a fraction of the picture's width.</summary>
    public double X { get; init; } = 0.5;

    /// <summary>The centre of the face, as a fraction of the picture's height.</summary>
    public double Y { get; init; } = 0.28;

    public double FaceWidthPixels { get; init; } = 110;

    /// <summary>Clockwise; at 0 the feet point to the bottom of the picture.</summary>
    public double AngleDegrees { get; init; }

    public Rgb Skin { get; init; } = SkinTones[1];

    /// <summary>Whether there is a bed and a blanket, or only a head and shoulders.</summary>
    public bool InBed { get; init; } = true;

    public Func<double, bool> Present { get; init; } = _ => true;

    public Func<double, double> PulseBpm { get; init; } = _ => 72;

    /// <summary>The amplitude of the pulse's fundamental, as a share of the skin's green.</summary>
    public double PulseSize { get; init; } = 0.003;

    /// <summary>The standard deviation of a beat's length, as a share of it; 0 is a pacemaker.</summary>
    public double BeatVariation { get; init; } = 0.02;

    /// <summary>
    /// The pulse's relative size in each channel; by default that of skin under white light (de Haan 2014).
    /// </summary>
    public Rgb PulseColour { get; init; } = new(0.43f, 1, 0.69f);

    /// <summary>At 0 the chest is still.</summary>
    public Func<double, double> BreathsPerMinute { get; init; } = _ => 15;

    /// <summary>How far the chest moves between breathing out and in.</summary>
    public double ChestMotionPixels { get; init; } = 1;

    /// <summary>The chest's position from 0 to 1, in place of the drawn breaths: for replaying a recording.</summary>
    public Func<double, double>? ChestPosition { get; init; }

    /// <summary>How far the head is from its place, in pixels.</summary>
    public Func<double, (double X, double Y)>? HeadOffset { get; init; }

    /// <summary>How far the whole body is from its place, in pixels.</summary>
    public Func<double, (double X, double Y)>? BodyOffset { get; init; }

    /// <summary>
    /// How far they have walked from the bed, in pixels. While it is not zero, the blanket lies still where it was.
    /// </summary>
    public Func<double, (double X, double Y)>? WalkOffset { get; init; }

    /// <summary>Whether a forearm, with its pulse, lies on the blanket.</summary>
    public bool HasBareArm { get; init; }

    /// <summary>The share of <see cref="PulseSize"/> that shows; at 0 the heart has stopped.</summary>
    public Func<double, double> PulseStrength { get; init; } = _ => 1;

    /// <summary>How far each heartbeat shakes the chest.</summary>
    public double HeartbeatMotionPixels { get; init; }

    /// <summary>While true, the camera sees the back of the head.</summary>
    public Func<double, bool> FaceTurnedAway { get; init; } = _ => false;

    /// <summary>The share of the face, from the chin up, that lies under a dressing and shows no pulse.</summary>
    public double CoveredShare { get; init; }

    /// <summary>With one, they have arms and legs, and their quilt can leave them.</summary>
    internal Act? Act { get; init; }

    /// <summary>Whether they are in the scene, and have not got up.</summary>
    public bool IsInBedAt(double time) =>
        Present(time) && (WalkOffset?.Invoke(time) ?? default) == default && Act?.IsOut(time) != true;
}
