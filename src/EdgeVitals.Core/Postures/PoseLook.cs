using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

/// <summary>A square of the frame to look in, in pixels.</summary>
/// <param name="AngleRadians">Someone who is turned this far clockwise appears upright.</param>
/// <param name="Within">The bed's zone. Nothing outside it is shown to the model.</param>
public readonly record struct PoseView(Vector2 Centre, float Side, float AngleRadians, Box Within)
{
    /// <summary>From fractions of the square to the frame's pixels.</summary>
    public Vector2 ToFrame(Vector2 place) =>
        Centre + Vector2.Transform((place - new Vector2(0.5f)) * Side, Matrix3x2.CreateRotation(AngleRadians));
}

/// <summary>One question to an <see cref="IPoseFinder"/>, and its answer. It is used again for the next one.</summary>
public sealed class PoseLook
{
    /// <summary>The patient and two helpers.</summary>
    public const int MostPeople = 3;

    private readonly Skeleton[] _people = new Skeleton[MostPeople];
    private int _count;
    private volatile bool _isDone;

    public PoseView View { get; private set; }

    internal bool IsDone => _isDone;

    internal ReadOnlySpan<Skeleton> People => _people.AsSpan(0, _count);

    /// <summary>Hands over who was found. Any thread may call it.</summary>
    public void Finish(ReadOnlySpan<Skeleton> people)
    {
        _count = Math.Min(people.Length, MostPeople);
        people[.._count].CopyTo(_people);
        _isDone = true;
    }

    internal void Begin(PoseView view)
    {
        View = view;
        _isDone = false;
    }
}
