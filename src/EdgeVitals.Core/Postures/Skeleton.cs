using System.Numerics;

namespace EdgeVitals.Core.Postures;

/// <summary>A place on a body, in the frame's pixels. For a pair, such as the knees, it lies between the two.</summary>
/// <param name="Score">From 0 to 1. The place means nothing when this is low.</param>
public readonly record struct Joint(Vector2 Place, float Score)
{
    /// <summary>Below this, the model has guessed a joint that is hidden or out of the picture.</summary>
    private const float LeastScore = 0.15f;

    internal bool IsSeen => Score >= LeastScore;
}

/// <summary>One person, as a line from head to feet. It never leaves the box.</summary>
/// <param name="Score">From 0 to 1: how sure the model is that this is a person.</param>
public readonly record struct Skeleton(Joint Head, Joint Shoulders, Joint Hips, Joint Knees, Joint Ankles, float Score)
{
    /// <summary>From the hips to the shoulders. Its length, about half a metre, is the body's yardstick.</summary>
    internal Vector2 Torso => Shoulders.Place - Hips.Place;

    internal Vector2 Centre => (Shoulders.Place + Hips.Place) / 2;

    internal bool HasTorso => Shoulders.IsSeen && Hips.IsSeen;

    internal bool HasLegs => Knees.IsSeen || Ankles.IsSeen;

    /// <summary>The end of the body that was seen, on the side of the head.</summary>
    internal Vector2 Top => Head.IsSeen ? Head.Place : Shoulders.Place;

    internal Vector2 Feet =>
        Ankles.IsSeen ? Ankles.Place
        : Knees.IsSeen ? Knees.Place
        : Hips.Place;

    /// <summary>The corners of the upright rectangle around it.</summary>
    internal Vector2 Least => Vector2.Min(Vector2.Min(Top, Feet), Vector2.Min(Shoulders.Place, Hips.Place));

    internal Vector2 Most => Vector2.Max(Vector2.Max(Top, Feet), Vector2.Max(Shoulders.Place, Hips.Place));
}
