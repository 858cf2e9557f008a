namespace EdgeVitals.Core.Postures;

/// <summary>When and where things last moved in a zone. Times are those of the frames.</summary>
internal sealed class Traffic(RoomGrid grid)
{
    /// <summary>Fewer cells than this are a shadow, or the fringe of a movement elsewhere.</summary>
    private const int LeastCells = 4;

    /// <summary>A movement lies in the bed when this share of it does.</summary>
    private const float MostlyShare = 0.75f;

    /// <summary>A movement beside the bed comes out of it only if the bed has moved within this time.</summary>
    private const double FromBedSeconds = 3;

    /// <summary>Whoever turns up at the bed within this time of someone coming in is that visitor.</summary>
    private const double ArrivalSeconds = 10;

    /// <summary>When a movement last began beside the bed and not in it, as a visitor's does.</summary>
    private double _enteredAt = double.NegativeInfinity;
    private double _touchedBedAt = double.NegativeInfinity;

    public double MovedAt { get; private set; } = double.NegativeInfinity;

    /// <summary>When a movement last lay mostly in the bed, and so was not that of someone beside it.</summary>
    public double MovedInBedAt { get; private set; } = double.NegativeInfinity;

    public double RoomMovedAt { get; private set; } = double.NegativeInfinity;

    /// <summary>The cells of the last movement. There are none after a change of the whole picture.</summary>
    public Patch Last { get; private set; }

    /// <summary>Whether someone came in shortly before a time, or since.</summary>
    public bool HasSomeoneComeIn(double seconds) => seconds - _enteredAt < ArrivalSeconds;

    public void Note(RoomPicture picture, double now)
    {
        var all = new Patch(grid.CellSide);
        int inBed = 0;
        int onRim = 0;
        for (int cell = 0; cell < grid.Count; cell++)
        {
            if (picture.MovedWithin(cell, 0))
            {
                all.Add(grid.CentreOf(cell));
                inBed += grid[cell] == Ground.Bed ? 1 : 0;
                onRim += grid[cell] != Ground.Bed && grid.IsOnRim(cell) ? 1 : 0;
            }
        }

        if (all.Cells - inBed >= LeastCells)
        {
            bool begins = now - RoomMovedAt > FromBedSeconds;
            bool isBedAtRest = now - _touchedBedAt > FromBedSeconds && inBed < LeastCells;
            bool isThroughRim = onRim >= LeastCells && 2 * inBed < all.Cells;
            _enteredAt = begins && (isBedAtRest || isThroughRim) ? now : _enteredAt;
            RoomMovedAt = now;
        }

        _touchedBedAt = inBed >= LeastCells ? now : _touchedBedAt;
        MovedInBedAt = inBed > MostlyShare * all.Cells ? now : MovedInBedAt;
        MovedAt = now;
        Last = all;
    }
}
