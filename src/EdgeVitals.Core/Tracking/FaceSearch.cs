using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tracking;

/// <summary>
/// Decides where and when to look for new faces in a zone. A search is the dearest thing the program does, so it goes
/// to tiles whose picture has changed, each at four quarter turns in turn, and only now and then to the rest. An empty
/// bed then costs next to nothing.
/// </summary>
internal sealed class FaceSearch
{
    /// <summary>
    /// The search model finds faces down to 15 of its 256 pixels, so a tile of this side shows it a face of 48.
    /// </summary>
    private const double MaxTileSide = 720;

    /// <summary>A face too large for this overlap is large enough for the view of the whole zone.</summary>
    private const double TileOverlap = 120;

    private const int Turns = 4,
        ThumbSide = 16;

    /// <summary>
    /// A thumbnail's cell has changed when it is off by this share of the mean level, changes of light aside.
    /// </summary>
    private const float ChangeShare = 0.12f;

    private const double WatchSeconds = 0.5;

    /// <summary>
    /// The least time between searches: of a tile not yet seen, after a change with nobody tracked, and with somebody.
    /// </summary>
    private const double FirstPace = 0,
        EmptyPace = 0.25,
        OccupiedPace = 0.75;

    /// <summary>
    /// The time between searches while nothing changes. Occupied beds of one camera take turns, since a visitor always
    /// changes the picture.
    /// </summary>
    private const double IdlePace = 12;

    private readonly Box _zone;
    private readonly int _beds;
    private readonly Tile[] _tiles;
    private double _lastSearch = double.NegativeInfinity,
        _lastWatch = double.NegativeInfinity;
    private int _next,
        _unseen;

    public FaceSearch(Box zone, int beds)
    {
        _zone = zone;
        _beds = beds;
        double longest = Math.Max(zone.Width, zone.Height);
        var tiles = new List<Tile> { new(Box.Square(zone.CentreX, zone.CentreY, longest)) };
        if (longest > MaxTileSide)
        {
            tiles.AddRange(
                from y in Centres(zone.Y, zone.Height)
                from x in Centres(zone.X, zone.Width)
                select new Tile(Box.Square(x, y, MaxTileSide))
            );
        }

        _tiles = [.. tiles];
        _unseen = tiles.Count;
    }

    /// <summary>A face was lost here: look again even if little has changed.</summary>
    public void Revisit(Face face)
    {
        foreach (Tile tile in _tiles)
        {
            tile.TurnsOwed = tile.Box.Contains(face.X, face.Y) ? Turns : tile.TurnsOwed;
        }
    }

    /// <summary>The view to search in this frame, if it is time for one.</summary>
    public FaceView? Next(Frame frame, List<FaceTrack> tracks)
    {
        double now = frame.TimeSeconds;
        if (now - _lastWatch >= WatchSeconds)
        {
            _lastWatch = now;
            foreach (Tile watched in _tiles)
            {
                Watch(frame, watched, tracks);
            }
        }

        int owed = -1;
        for (int i = _tiles.Length - 1; i >= 0; i--)
        {
            owed = _tiles[(_next + i) % _tiles.Length].TurnsOwed > 0 ? (_next + i) % _tiles.Length : owed;
        }

        double pace = (Changed: owed >= 0, Occupied: tracks.Count > 0) switch
        {
            _ when _unseen > 0 => FirstPace,
            (true, false) => EmptyPace,
            (true, true) => OccupiedPace,
            (false, false) => IdlePace,
            (false, true) => IdlePace * _beds,
        };
        if (now - _lastSearch < pace)
        {
            return null;
        }

        int index = owed < 0 ? _next : owed;
        Tile tile = _tiles[index];
        _lastSearch = now;
        _next = (index + 1) % _tiles.Length;
        _unseen = Math.Max(0, _unseen - 1);
        tile.TurnsOwed = Math.Max(0, tile.TurnsOwed - 1);
        tile.Turn = (tile.Turn + 1) % Turns;
        return new FaceView(tile.Box.CentreX, tile.Box.CentreY, tile.Box.Width, tile.Turn * Math.PI / 2, Search: true);
    }

    private static IEnumerable<double> Centres(double start, double length)
    {
        int count = Math.Max(1, (int)Math.Ceiling((length - TileOverlap) / (MaxTileSide - TileOverlap)));
        return Enumerable
            .Range(0, count)
            .Select(i =>
                start + (count == 1 ? length / 2 : (MaxTileSide / 2) + (i * (length - MaxTileSide) / (count - 1)))
            );
    }

    private void Watch(Frame frame, Tile tile, List<FaceTrack> tracks)
    {
        Span<float> thumb = stackalloc float[ThumbSide * ThumbSide];
        Box box = tile.Box.Within(_zone);

        // Two rows of each cell show a change as well as all of them.
        int every = Math.Max(1, (int)(box.Height / ThumbSide / 2));
        AreaResize.Reduce(
            frame.InPlace(0).EveryNthRow(every),
            box with
            {
                Y = box.Y / every,
                Height = box.Height / every,
            },
            ThumbSide,
            ThumbSide,
            thumb
        );
        Vectors.Scale(thumb, 1 / ((Vectors.Sum(thumb) / thumb.Length) + 8));
        for (int i = 0; i < thumb.Length; i++)
        {
            double x = box.X + (((i % ThumbSide) + 0.5) * box.Width / ThumbSide),
                y = box.Y + (((i / ThumbSide) + 0.5) * box.Height / ThumbSide);
            if (Math.Abs(thumb[i] - tile.Thumb[i]) > ChangeShare && !IsOnTrackedHead(x, y, tracks))
            {
                tile.TurnsOwed = Turns;
                thumb.CopyTo(tile.Thumb);
                return;
            }
        }
    }

    private static bool IsOnTrackedHead(double x, double y, List<FaceTrack> tracks)
    {
        foreach (FaceTrack track in tracks)
        {
            if (!track.IsDoubtful && double.Hypot(x - track.Face.X, y - track.Face.Y) < track.Face.Size)
            {
                return true;
            }
        }

        return false;
    }

    private sealed class Tile(Box box)
    {
        public Box Box => box;

        /// <summary>The picture when a change was last noticed.</summary>
        public float[] Thumb { get; } = new float[ThumbSide * ThumbSide];

        public int TurnsOwed { get; set; } = Turns;

        public int Turn { get; set; } = Turns - 1;
    }
}
