namespace EdgeVitals.Core.Magnification.Video;

/// <summary>The kinds of Eulerian video magnification (Wu et al. 2012; Chambino 2013).</summary>
public enum MagnifyVariant
{
    /// <summary>Colour: one area resize down, two low-passes, one linear resize up.</summary>
    GdownIirFast,

    /// <summary>Colour: a level of a Gaussian pyramid, and two low-passes.</summary>
    GdownIir,

    /// <summary>Colour: a level of a Gaussian pyramid, and an ideal band-pass over a sliding window.</summary>
    GdownIdeal,

    /// <summary>Motion: every band of a Laplacian pyramid, and two low-passes.</summary>
    LpyrIir,
}

/// <summary>What to magnify, and how much.</summary>
/// <param name="Alpha">A change in the middle of the band is added to the picture this many times.</param>
public sealed record MagnifyOptions(MagnifyVariant Variant, double Alpha, double LowBpm, double HighBpm)
{
    public const int MaxLevel = 7;

    /// <summary>
    /// Colour is averaged over cells of 2 to the power of this, in pixels; from 1 to <see cref="MaxLevel"/>.
    /// </summary>
    public int Level { get; init; } = 5;

    /// <summary>Motion in detail finer than this is magnified less.</summary>
    public double WavelengthPixels { get; init; } = 16;

    /// <summary>The share of alpha that motion's colour gets; more of it shows as coloured fringes.</summary>
    public double Chroma { get; init; } = 0.1;

    /// <summary>
    /// A pulse at rest for the colour variants; breathing and pulse for motion, as Wu et al. filmed a baby.
    /// </summary>
    public static MagnifyOptions For(MagnifyVariant variant) =>
        variant == MagnifyVariant.LpyrIir ? new(variant, 10, 24, 180) : new(variant, 30, 45, 120);
}
