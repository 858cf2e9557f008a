using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

/// <summary>What a cell of the zone shows when nobody is there.</summary>
internal enum Ground : byte
{
    /// <summary>The mattress, and what lies on it.</summary>
    Bed,
    Floor,

    /// <summary>What is above the bed in a view from the side. Nobody can lie there.</summary>
    Wall,
}

/// <summary>A zone cut into square cells of about a hand's size, each of which is bed, floor or wall.</summary>
internal sealed class RoomGrid
{
    /// <summary>48x36 at 4:3. A body then covers about a hundred.</summary>
    private const int WantedCells = 1728;

    /// <summary>How far a body and its blanket stand out over the outline, as a share of the bed's length.</summary>
    private const float BeddingShare = 0.1f;

    private readonly Ground[] _ground;

    public RoomGrid(Box zone, Mattress bed)
    {
        Zone = zone;
        double side = Math.Max(1, Math.Sqrt(zone.Width * zone.Height / WantedCells));
        Columns = Math.Max(1, (int)(zone.Width / side));
        Rows = Math.Max(1, (int)(zone.Height / side));
        CellSide = (float)Math.Sqrt(zone.Width * zone.Height / Count);
        _ground = [.. Enumerable.Range(0, Count).Select(cell => GroundAt(CentreOf(cell), bed))];
    }

    public Box Zone { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int Count => Columns * Rows;

    public float CellSide { get; }

    public Ground this[int cell] => _ground[cell];

    public Vector2 CentreOf(int cell) =>
        new(
            (float)(Zone.X + (((cell % Columns) + 0.5) * Zone.Width / Columns)),
            (float)(Zone.Y + (((cell / Columns) + 0.5) * Zone.Height / Rows))
        );

    /// <summary>Everyone comes and goes through the outermost cells.</summary>
    public bool IsOnRim(int cell) =>
        cell < Columns || cell >= Count - Columns || cell % Columns == 0 || cell % Columns == Columns - 1;

    /// <summary>The cells that share a side with one, written into a buffer of four.</summary>
    public Span<int> Neighbours(int cell, Span<int> buffer)
    {
        int count = 0;
        if (cell % Columns > 0)
        {
            buffer[count++] = cell - 1;
        }

        if (cell % Columns < Columns - 1)
        {
            buffer[count++] = cell + 1;
        }

        if (cell >= Columns)
        {
            buffer[count++] = cell - Columns;
        }

        if (cell < Count - Columns)
        {
            buffer[count++] = cell + Columns;
        }

        return buffer[..count];
    }

    private static Ground GroundAt(Vector2 place, Mattress bed)
    {
        if (bed.Carries(place, BeddingShare * bed.Length))
        {
            return Ground.Bed;
        }

        return bed.Viewpoint == Viewpoint.Side && place.Y < bed.Centre.Y ? Ground.Wall : Ground.Floor;
    }
}
