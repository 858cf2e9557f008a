using System.Numerics;
using System.Runtime.InteropServices;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// The network's inputs for each rate, four to a group. Changing what one of them means calls for <c>./build.sh
/// train</c>. "Mixes" are green, the first of <see cref="ColourMixes"/>, a fixed mix that is blind to brightness, and
/// the second.
/// </summary>
internal enum FeatureGroup
{
    /// <summary>The line's height in the mixes.</summary>
    Heights,

    /// <summary>
    /// Its height in green less red, green less blue, a mix that is also blind to glare, and the colours' abruptness.
    /// </summary>
    ContrastHeights,

    /// <summary>Its size in the mixes.</summary>
    Levels,

    /// <summary>The height at twice the rate in the mixes.</summary>
    SecondHarmonic,

    /// <summary>The heights at three times and at half the rate.</summary>
    ThirdAndHalf,

    /// <summary>
    /// The heights at a third and at one and a half times the rate; the power at twice and at half of it over its own.
    /// </summary>
    Relatives,

    /// <summary>Red and blue over green: the parts in step and out of step.</summary>
    Colour,

    /// <summary>
    /// The parts in step over the last windows; the power in the newer half of the window over that in the whole.
    /// </summary>
    LastingColourAndFading,

    /// <summary>
    /// The colour of what the first mix sees, which shows even where green is drowned: now, and over the last windows.
    /// </summary>
    MixColour,

    /// <summary>How far the phase has slipped in a second, and how well it has carried on over 4 s.</summary>
    Phase,

    /// <summary>
    /// How well it has carried on over 8 s; the height over the last windows' floor; the centre of the power far
    /// around.
    /// </summary>
    Steadiness,

    /// <summary>See <see cref="Judging.FrameLock"/>.</summary>
    FrameLock,

    /// <summary>
    /// The power around the rate over that further off, and its centre: an irregular heart makes a hump, not a line.
    /// </summary>
    Hump,

    /// <summary>The power of each of <see cref="Interference.Witnesses"/> over green's.</summary>
    WitnessSizes,

    /// <summary>Their heights.</summary>
    WitnessHeights,

    /// <summary>Their lines at half the rate, of which this one may be an overtone.</summary>
    WitnessRoots,

    /// <summary>See <see cref="OvertoneComb"/>.</summary>
    Overtones,
    HighOvertones,

    /// <summary>
    /// The size and height of what the room shows out of step; how slow the rate is, and the rate itself.
    /// </summary>
    RoomAndRate,

    /// <summary>Whether the signal is grey, a fingertip's, or has a learnt colour; how red the skin is.</summary>
    Skin,

    /// <summary>
    /// Whether there is a picture, and a room in it; how new the signal is; how much of the window is bursts.
    /// </summary>
    View,
}

/// <summary>A row of features for each rate.</summary>
internal readonly ref struct FeatureTable(Span<float> values)
{
    public const int Groups = (int)FeatureGroup.View + 1,
        Width = 4 * Groups;

    /// <summary>No feature is larger, so that nothing outlandish can reach the network.</summary>
    public const float Limit = 5;

    private readonly Span<Vector4> _groups = MemoryMarshal.Cast<float, Vector4>(values);

    public void Set(int rate, FeatureGroup group, Vector4 features) =>
        _groups[(rate * Groups) + (int)group] = Vector4.ClampNative(features, new Vector4(-Limit), new Vector4(Limit));

    /// <summary>The first two lanes of one vector, then those of another.</summary>
    public void Set(int rate, FeatureGroup group, Vector4 first, Vector4 second) =>
        Set(rate, group, new Vector4(first.X, first.Y, second.X, second.Y));
}
