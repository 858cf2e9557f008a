using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Beds;

/// <summary>Says each second whether a zone's pictures show a room at all.</summary>
internal sealed class ViewJudge(MotionField field, ZoneLight light)
{
    /// <summary>Fewer steps than this in a second cannot follow a breath.</summary>
    private const int LeastSteps = 4;

    /// <summary>
    /// A block has detail if its cells differ from their neighbours by this many levels, and this share.
    /// </summary>
    private const float DetailLevels = 0.3f;
    private const float DetailShare = 0.005f;

    /// <summary>Any bed has edges in more of a zone's blocks than this. A towel on the lens has none.</summary>
    private const double DetailedShare = 0.02;

    private int _steps;
    private bool _hasShownDetail;

    /// <summary>Call after each picture that the field has read.</summary>
    public void Add() => _steps++;

    /// <summary>Call once a second.</summary>
    /// <param name="mustShowSomeone">
    /// Without a patient, a zone that was plain from the start may be a bare wall.
    /// </param>
    public View Judge(bool mustShowSomeone)
    {
        int steps = _steps;
        _steps = 0;
        bool hasDetail = HasDetail();
        _hasShownDetail |= hasDetail;
        return steps < LeastSteps ? View.Slow
            : light.IsBlack ? View.Black
            : light.IsDark ? View.Dark
            : !hasDetail && (_hasShownDetail || mustShowSomeone) && field.Grid.Count > 0 ? View.Covered
            : field.RenewedWithin(1).IsEmpty ? View.Repeated
            : View.Clear;
    }

    private bool HasDetail()
    {
        float slope = (DetailLevels + (DetailShare * (float)light.Level)) / field.Grid.CellPixels;
        int detailed = 0;
        for (int block = 0; block < field.Grid.Count; block++)
        {
            detailed += field[block].Texture.Trace > BlockGrid.CellsPerBlock * slope * slope ? 1 : 0;
        }

        return detailed > DetailedShare * field.Grid.Count;
    }
}
