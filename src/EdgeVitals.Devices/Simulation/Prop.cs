namespace EdgeVitals.Devices.Simulation;

public enum PropKind
{
    /// <summary>Its one hand jumps on each second.</summary>
    Clock,

    /// <summary>It sways with its folds, by <see cref="Prop.Motion"/> in pixels.</summary>
    Curtain,

    /// <summary>Its blades spin, and its head swings by <see cref="Prop.Motion"/> in pixels.</summary>
    Fan,

    /// <summary>Its cells swell and sink by turns, by <see cref="Prop.Motion"/> in pixels.</summary>
    AirMattress,

    /// <summary>A plain cloth over all behind it, while <see cref="Prop.Motion"/> is above 0.</summary>
    Cover,
}

/// <summary>A thing in a simulated room that moves and is no patient.</summary>
/// <param name="Place">In fractions of the picture.</param>
public sealed record Prop(PropKind Kind, Core.Beds.Zone Place)
{
    /// <summary>A function of the time in seconds.</summary>
    public Func<double, double> Motion { get; init; } = _ => 0;
}
