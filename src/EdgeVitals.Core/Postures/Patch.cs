using System.Numerics;

namespace EdgeVitals.Core.Postures;

/// <summary>The place, size and direction of some cells of the picture, gathered one cell at a time.</summary>
/// <param name="cellSide">In pixels, as everything else here is.</param>
internal struct Patch(float cellSide)
{
    private double _x;
    private double _y;
    private double _xx;
    private double _xy;
    private double _yy;

    public int Cells { get; private set; }

    public Vector2 Least { get; private set; } = new(float.MaxValue);

    public Vector2 Most { get; private set; } = new(float.MinValue);

    public readonly float Area => Cells * cellSide * cellSide;

    public readonly Vector2 Centre => new((float)(_x / Cells), (float)(_y / Cells));

    /// <summary>The direction in which it is longest.</summary>
    public readonly Vector2 Axis
    {
        get
        {
            (double sine, double cosine) = Math.SinCos(Math.Atan2(2 * SpreadXy, SpreadX - SpreadY) / 2);
            return new Vector2((float)cosine, (float)sine);
        }
    }

    /// <summary>That of the rectangle with the same spread.</summary>
    public readonly float Length => SideOf(MeanSpread + SpreadGap);

    public readonly float Width => SideOf(MeanSpread - SpreadGap);

    private readonly double SpreadX => (_xx / Cells) - (_x * _x / Cells / Cells);

    private readonly double SpreadY => (_yy / Cells) - (_y * _y / Cells / Cells);

    private readonly double SpreadXy => (_xy / Cells) - (_x * _y / Cells / Cells);

    private readonly double MeanSpread => (SpreadX + SpreadY) / 2;

    private readonly double SpreadGap => double.Hypot((SpreadX - SpreadY) / 2, SpreadXy);

    public void Add(Vector2 cellCentre)
    {
        (double x, double y) = (cellCentre.X, cellCentre.Y);
        Cells++;
        _x += x;
        _y += y;
        _xx += x * x;
        _xy += x * y;
        _yy += y * y;
        Least = Vector2.Min(Least, cellCentre);
        Most = Vector2.Max(Most, cellCentre);
    }

    /// <summary>From the upright rectangle around it.</summary>
    public readonly float DistanceTo(Vector2 place) => Vector2.Distance(place, Vector2.Clamp(place, Least, Most));

    private readonly float SideOf(double spread) =>
        (float)Math.Sqrt((12 * Math.Max(0, spread)) + (cellSide * cellSide));
}
