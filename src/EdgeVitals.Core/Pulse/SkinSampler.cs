using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Reads a frame for the pulse: the single resize of the skin's box to a grid, and a ring of patches of the room around
/// it.
/// </summary>
internal sealed class SkinSampler(PulseMonitor pulse, FaceRegion region)
{
    public const int GridSide = 10;

    /// <summary>
    /// The grid's side in face widths, and how far up the face its centre is: a detector's box leaves out the forehead.
    /// </summary>
    public const double GridWidths = 1.2,
        GridRise = 0.1;

    /// <summary>
    /// In face widths: the ring clears hair and ears, and a patch that the picture's edge pushes nearer than the second
    /// figure is not used.
    /// </summary>
    private const double RingWidths = 1.5,
        ClearWidths = 0.8,
        PatchWidths = 0.3;

    /// <summary>The ring stays put, so that it sees no motion, until the face has gone this many widths.</summary>
    private const double RingSlackWidths = 0.4;

    private readonly float[] _cells = new float[3 * GridSide * GridSide],
        _patches = new float[3 * PulseWindow.Patches];
    private readonly Box[] _ring = new Box[PulseWindow.Patches];
    private Face _ringFace;

    /// <summary>The last frame's cells, as they were handed to the monitor.</summary>
    public ReadOnlySpan<float> Cells => _cells;

    /// <summary>The last frame's patches of the room.</summary>
    public ReadOnlySpan<float> Patches => _patches;

    public static Box GridOf(Face face)
    {
        (double x, double y) = face.Point(0, -GridRise);
        return Box.Square(x, y, GridWidths * face.Size);
    }

    /// <summary>Begins a new face.</summary>
    public void Start(Frame frame, Face face)
    {
        pulse.Restart();
        Place(frame, face);
    }

    public void Sample(Frame frame, FaceTrack track)
    {
        Read(frame, GridOf(track.BeforeCorrection));
        pulse.Push(frame.TimeSeconds, _cells, _patches, track.Motion);
        Face face = track.Face;
        if (face != track.BeforeCorrection || face.DistanceTo(_ringFace) > RingSlackWidths * face.Size)
        {
            // The same frame, read from the old place and from the new, tells the step that the move would put into the
            // signal.
            Place(frame, face);
            Read(frame, GridOf(face));
            pulse.Splice(_cells, _patches);
        }
    }

    /// <summary>Begins a fixed patch of skin. The room is whatever of the picture's rim lies outside it.</summary>
    public void Start(Frame frame, Box zone)
    {
        pulse.Restart();
        double width = frame.Format.Width,
            height = frame.Format.Height;
        PlaceRing(frame, width / 2, height / 2, width + height, Math.Min(width, height) / 12);
        for (int patch = 0; patch < _ring.Length; patch++)
        {
            pulse.Window.PatchIsClear[patch] = pulse.Window.Site == Site.Skin && !_ring[patch].Overlaps(zone);
        }
    }

    public void Sample(Frame frame, Box zone, ReadOnlySpan<float> motion)
    {
        Read(frame, zone);
        pulse.Push(frame.TimeSeconds, _cells, _patches, motion);
    }

    /// <summary>
    /// From 0 to 1, with a soft edge: whether a point, in face widths from the face's centre, is in the region.
    /// </summary>
    private static double Inside(FaceRegion region, double across, double down)
    {
        (double x, double y, double halfWidth, double halfHeight) = region switch
        {
            FaceRegion.Forehead => (across, down + 0.47, 0.33, 0.15),
            FaceRegion.Cheeks => (Math.Abs(across) - 0.25, down - 0.05, 0.15, 0.18),
            FaceRegion.Chin => (across, down - 0.42, 0.22, 0.12),
            _ => (across, down + GridRise, 0.44, 0.58),
        };
        double beyondEdge = (double.Hypot(x / halfWidth, y / halfHeight) - 1) * Math.Min(halfWidth, halfHeight);
        return Math.Clamp(0.5 - (beyondEdge / (GridWidths / GridSide)), 0, 1);
    }

    private void Place(Frame frame, Face face)
    {
        Box grid = GridOf(face),
            picture = new(0, 0, frame.Format.Width, frame.Format.Height);
        for (int cell = 0; cell < GridSide * GridSide; cell++)
        {
            double x = grid.X + (((cell % GridSide) + 0.5) * grid.Width / GridSide),
                y = grid.Y + (((cell / GridSide) + 0.5) * grid.Height / GridSide);
            (double across, double down) = face.Locate(x, y);
            pulse.Window.Coverage[cell] = 1e-4f + (picture.Contains(x, y) ? (float)Inside(region, across, down) : 0);
        }

        _ringFace = face;
        pulse.Window.AngleRadians = face.AngleRadians;
        PlaceRing(frame, face.X, face.Y, RingWidths * face.Size, Math.Clamp(PatchWidths * face.Size, 12, 64));
        for (int patch = 0; patch < _ring.Length; patch++)
        {
            pulse.Window.PatchIsClear[patch] =
                double.Hypot(_ring[patch].CentreX - grid.CentreX, _ring[patch].CentreY - grid.CentreY)
                > ClearWidths * face.Size;
        }
    }

    private void PlaceRing(Frame frame, double centreX, double centreY, double radius, double side)
    {
        for (int patch = 0; patch < _ring.Length; patch++)
        {
            (double sine, double cosine) = Math.SinCos((patch + 0.5) * Math.Tau / _ring.Length);
            double x = Math.Max(0, Math.Min(centreX + (radius * cosine) - (side / 2), frame.Format.Width - side));
            double y = Math.Max(0, Math.Min(centreY + (radius * sine) - (side / 2), frame.Format.Height - side));
            _ring[patch] = new Box(x, y, side, side);
        }
    }

    private void Read(Frame frame, Box grid)
    {
        ColourGrid.Read(frame, grid, GridSide, _cells);
        for (int patch = 0; patch < _ring.Length; patch++)
        {
            (_patches[patch], _patches[_ring.Length + patch], _patches[(2 * _ring.Length) + patch]) = ColourGrid.Mean(
                frame,
                _ring[patch]
            );
        }
    }
}
