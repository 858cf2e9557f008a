using System.Numerics;

namespace EdgeVitals.Core.Postures;

/// <summary>Angles in the picture, whose rows count downwards.</summary>
internal static class Directions
{
    public static Vector2 Up => new(0, -1);

    /// <summary>From 0 to 180.</summary>
    public static float DegreesBetween(Vector2 first, Vector2 second) =>
        float.RadiansToDegrees(MathF.Abs(MathF.Atan2(Cross(first, second), Vector2.Dot(first, second))));

    /// <summary>The same for lines, which have no head or tail: from 0 to 90.</summary>
    public static float DegreesBetweenLines(Vector2 first, Vector2 second) =>
        90 - MathF.Abs(90 - DegreesBetween(first, second));

    /// <summary>How far a direction is turned clockwise from up.</summary>
    public static float TurnRadians(Vector2 direction) => MathF.Atan2(direction.X, -direction.Y);

    public static float Cross(Vector2 first, Vector2 second) => (first.X * second.Y) - (first.Y * second.X);
}
