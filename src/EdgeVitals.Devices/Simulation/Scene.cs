using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Simulation;

/// <summary>A room as the simulator draws it. Everything that changes is a function of the time in seconds.</summary>
public sealed record Scene
{
    public int Width { get; init; } = 640;

    public int Height { get; init; } = 480;

    public double FramesPerSecond { get; init; } = 30;

    /// <summary>The same seed gives the same pixels.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Later people are drawn over earlier ones.</summary>
    public IReadOnlyList<Person> People { get; init; } = [new()];

    /// <summary>They are drawn over the people.</summary>
    public IReadOnlyList<Prop> Props { get; init; } = [];

    public bool Monochrome { get; init; }

    /// <summary>The sensor's noise, as a standard deviation in grey levels.</summary>
    public double Noise { get; init; } = 2;

    /// <summary>The gain of the room's light in each channel.</summary>
    public Func<double, Rgb> Light { get; init; } = _ => new Rgb(1, 1, 1);

    /// <summary>How far the whole picture is displaced, in pixels.</summary>
    public Func<double, (double X, double Y)>? CameraShake { get; init; }

    /// <summary>How far a frame may be early or late, as a share of the frame interval below 0.5.</summary>
    public double TimingJitter { get; init; }

    public double DroppedShare { get; init; }
}
