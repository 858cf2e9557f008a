using System.Numerics;
using System.Numerics.Tensors;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

/// <summary>
/// A coarse picture of the zone, beside a remembered one: which cells have just moved, and which are not as they were.
/// Levels are logarithms less the room's median gain, so that a dimmed lamp changes nothing.
/// </summary>
internal sealed class RoomPicture(RoomGrid grid)
{
    /// <summary>Added to a level, so that the noise of a dark cell is not a large ratio.</summary>
    private const float DarkLevel = 16;

    /// <summary>A cell differs when its level does by this ratio. Breathing and noise stay well below it.</summary>
    private const float LeastChange = 0.13f;

    /// <summary>
    /// A movement takes this many cells that each have a moved neighbour. Dust in a beam takes fewer.
    /// </summary>
    private const int LeastMovedCells = 6;

    /// <summary>
    /// When more than this share differs, the light or the camera has changed, and not what is in the room.
    /// </summary>
    private const float MostChangedShare = 0.55f;

    /// <summary>What has rested this long belongs to the room. A fall is judged sooner.</summary>
    private const double SettleSeconds = 40;

    /// <summary>A cell's level is the mean of about this many of its rows.</summary>
    private const int RowsPerCell = 3;

    /// <summary>The gain is the median of every so many cells.</summary>
    private const int GainStride = 13;

    private readonly float[] _now = new float[grid.Count];
    private readonly float[] _remembered = new float[grid.Count];
    private readonly float[] _gains = new float[(grid.Count + GainStride - 1) / GainStride];
    private readonly double[] _movedAt = new double[grid.Count];

    /// <summary>
    /// The picture at the last movement, and not the last one, so that a slow slide adds up to a movement.
    /// </summary>
    private readonly float[] _anchor = new float[grid.Count];
    private double _seconds = double.NaN;

    public void Update(Frame frame)
    {
        bool isFirst = double.IsNaN(_seconds);
        _seconds = frame.TimeSeconds;
        ReadLevels(frame);
        if (isFirst)
        {
            Relearn();
            return;
        }

        TakeOutGain();
        MarkMovement();
    }

    /// <summary>Takes what has come to rest into the remembered picture.</summary>
    public void Settle()
    {
        for (int cell = 0; cell < grid.Count; cell++)
        {
            if (_seconds - _movedAt[cell] > SettleSeconds)
            {
                _remembered[cell] = _now[cell];
            }
        }
    }

    /// <summary>Whether the last update found a movement.</summary>
    public bool HasMoved { get; private set; }

    public bool MovedWithin(int cell, double seconds) => _seconds - _movedAt[cell] <= seconds;

    public bool IsChanged(int cell) => MathF.Abs(_now[cell] - _remembered[cell]) > LeastChange;

    /// <summary>
    /// How much sharper the edge between two cells is than it was. It is negative where something has left.
    /// </summary>
    public float EdgeGained(int cell, int other) =>
        MathF.Abs(_now[cell] - _now[other]) - MathF.Abs(_remembered[cell] - _remembered[other]);

    /// <summary>Whether anything has moved within a radius of a place, since a time.</summary>
    public bool MovedNear(Vector2 place, float radius, double sinceSeconds)
    {
        for (int cell = 0; cell < grid.Count; cell++)
        {
            if (_movedAt[cell] > sinceSeconds && Vector2.Distance(grid.CentreOf(cell), place) < radius)
            {
                return true;
            }
        }

        return false;
    }

    private void ReadLevels(Frame frame)
    {
        int skip = Math.Max(1, (int)(grid.CellSide / RowsPerCell));
        Box zone = grid.Zone with { Y = grid.Zone.Y / skip, Height = grid.Zone.Height / skip };
        AreaResize.Reduce(frame.InPlace(0).EveryNthRow(skip), zone, grid.Columns, grid.Rows, _now);

        // Black is 16 in a picture of limited range, which is then the dark level already.
        TensorPrimitives.Add(_now, frame.Format.FullRange ? DarkLevel : 0, _now);
        TensorPrimitives.Max(_now, DarkLevel, _now);
        TensorPrimitives.Log(_now, _now);
    }

    private void TakeOutGain()
    {
        for (int i = 0; i < _gains.Length; i++)
        {
            _gains[i] = _now[i * GainStride] - _remembered[i * GainStride];
        }

        Array.Sort(_gains);
        TensorPrimitives.Subtract(_now, _gains[_gains.Length / 2], _now);
    }

    private void MarkMovement()
    {
        int moved = 0;
        for (int cell = 0; cell < grid.Count; cell++)
        {
            moved += IsMoving(cell) ? 1 : 0;
        }

        HasMoved = moved >= LeastMovedCells;
        if (!HasMoved)
        {
            return;
        }

        int changed = 0;
        for (int cell = 0; cell < grid.Count; cell++)
        {
            _movedAt[cell] = IsMoving(cell) ? _seconds : _movedAt[cell];
            changed += IsChanged(cell) ? 1 : 0;
        }

        _now.CopyTo(_anchor, 0);
        if (changed > MostChangedShare * grid.Count)
        {
            Relearn();
        }
    }

    private bool Differs(int cell) => MathF.Abs(_now[cell] - _anchor[cell]) > LeastChange;

    private bool IsMoving(int cell) => Differs(cell) && HasDifferingNeighbour(cell);

    private bool HasDifferingNeighbour(int cell)
    {
        foreach (int other in grid.Neighbours(cell, stackalloc int[4]))
        {
            if (Differs(other))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>It counts as a movement of no cell, since anything may have happened.</summary>
    private void Relearn()
    {
        _now.CopyTo(_remembered, 0);
        _now.CopyTo(_anchor, 0);
        Array.Fill(_movedAt, double.NegativeInfinity);
        HasMoved = true;
    }
}
