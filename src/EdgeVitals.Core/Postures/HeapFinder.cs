using System.Numerics;

namespace EdgeVitals.Core.Postures;

/// <summary>Something on the floor that is not in the remembered picture: a body, a quilt or a chair.</summary>
/// <param name="SinceSeconds">When it came to this place.</param>
/// <param name="GrownSeconds">When it last grew, as it does all through a slow slide.</param>
internal readonly record struct Heap(Patch Shape, double SinceSeconds, double GrownSeconds);

/// <summary>Finds the heap in which the latest movement on the floor has ended.</summary>
internal sealed class HeapFinder(RoomGrid grid, Mattress bed)
{
    /// <summary>
    /// In squares of the bed's length. A lying body covers 0.06 to 0.17, and part of it may be hidden.
    /// </summary>
    private const float LeastArea = 0.03f;

    /// <summary>
    /// A heap whose middle shifts by less than this share of the bed's length has stayed, and only stirs.
    /// </summary>
    private const float StayShare = 0.2f;

    /// <summary>A heap has grown when its area has by this factor. Stirring changes it less.</summary>
    private const float Growth = 1.2f;

    /// <summary>The cells that moved within this time are the latest movement.</summary>
    private const double LatestSeconds = 1.1;

    private readonly bool[] _isVisited = new bool[grid.Count];
    private readonly int[] _cells = new int[grid.Count];
    private Vector2 _arrival;
    private float _grownArea;

    public Heap? Heap { get; private set; }

    /// <summary>Call it after each movement.</summary>
    public void Update(RoomPicture picture, double now)
    {
        Patch? stirred = null;
        Patch? stayed = null;
        int mostMoved = 0;
        Array.Clear(_isVisited);
        for (int cell = 0; cell < grid.Count; cell++)
        {
            if (_isVisited[cell] || !IsCovered(picture, cell) || Gather(picture, cell, out int moved) is not { } patch)
            {
                continue;
            }

            stayed = IsWhereItArrived(patch) ? patch : stayed;
            stirred = moved > mostMoved ? patch : stirred;
            mostMoved = Math.Max(mostMoved, moved);
        }

        if ((stirred ?? stayed) is not { } shape)
        {
            Heap = null;
        }
        else if (Heap is { } heap && IsWhereItArrived(shape))
        {
            bool hasGrown = shape.Area > Growth * _grownArea;
            Heap = new Heap(shape, heap.SinceSeconds, hasGrown ? now : heap.GrownSeconds);
            _grownArea = hasGrown ? shape.Area : _grownArea;
        }
        else
        {
            Heap = new Heap(shape, now, now);
            _grownArea = shape.Area;
            _arrival = shape.Centre;
        }
    }

    /// <summary>It has been judged to be nobody.</summary>
    public void Dismiss() => Heap = null;

    private bool IsWhereItArrived(Patch patch) =>
        Heap is not null && Vector2.Distance(patch.Centre, _arrival) < StayShare * bed.Length;

    private bool IsCovered(RoomPicture picture, int cell) => grid[cell] == Ground.Floor && picture.IsChanged(cell);

    /// <summary>
    /// The covered cells that hang together with one; null if they are too few, or a place that was left.
    /// </summary>
    private Patch? Gather(RoomPicture picture, int first, out int moved)
    {
        var patch = new Patch(grid.CellSide);
        Span<int> neighbours = stackalloc int[4];
        float edgeGained = 0;
        int count = 1;
        moved = 0;
        _cells[0] = first;
        _isVisited[first] = true;
        for (int next = 0; next < count; next++)
        {
            int cell = _cells[next];
            patch.Add(grid.CentreOf(cell));
            moved += picture.MovedWithin(cell, LatestSeconds) ? 1 : 0;
            foreach (int other in grid.Neighbours(cell, neighbours))
            {
                if (!picture.IsChanged(other))
                {
                    edgeGained += picture.EdgeGained(cell, other);
                }
                else if (!_isVisited[other] && IsCovered(picture, other))
                {
                    _isVisited[other] = true;
                    _cells[count++] = other;
                }
            }
        }

        return edgeGained > 0 && patch.Area >= LeastArea * bed.Length * bed.Length ? patch : null;
    }
}
