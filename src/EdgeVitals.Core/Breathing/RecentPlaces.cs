using System.Numerics;

namespace EdgeVitals.Core.Breathing;

/// <summary>Where each block has been in the last seconds, in pixels from where it is now.</summary>
internal sealed class RecentPlaces(int blocks)
{
    public const int Samples = 40;

    private readonly Vector2[] _steps = new Vector2[Samples * blocks];
    private int _newest;

    /// <summary>Whether all the samples are of this run of pictures.</summary>
    public bool IsFull => Count == Samples;

    private int Count { get; set; }

    public void Clear() => Count = 0;

    /// <summary>Begins a sample, for which every block must then be moved.</summary>
    public void Advance()
    {
        _newest = (_newest + 1) % Samples;
        Count = Math.Min(Count + 1, Samples);
    }

    public void Move(int block, Vector2 step) => _steps[(_newest * blocks) + block] = step;

    /// <summary>Fills in a block's places, the newest first.</summary>
    public void CopyPlaces(int block, Span<Vector2> places)
    {
        Vector2 place = default;
        for (int age = 0; age < Samples; age++)
        {
            places[age] = place;
            place -= _steps[((_newest - age + Samples) % Samples * blocks) + block];
        }
    }
}
