using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Tests.Postures;

/// <summary>
/// A grey room with dark boxes in it, watched at four frames a second. The test says who the model finds there.
/// </summary>
internal sealed class PaintedRoom : IPoseFinder, IDisposable
{
    private const int FramesPerSecond = 4;

    private readonly Frame _frame = new(new FrameFormat(320, 240, PixelLayout.Mono, fullRange: true));
    private readonly PostureWatcher _watcher;
    private int _second;

    public PaintedRoom() =>
        _watcher = new PostureWatcher(_frame.Format, new Box(0, 0, 320, 240), Bodies.SideOutline, this);

    public bool IsAvailable { get; init; } = true;

    /// <summary>As a busy machine leaves them.</summary>
    public bool LeavesLooksUnfinished { get; init; }

    public Skeleton[] Found { get; set; } = [];

    public Box[] Things { get; set; } = [];

    public float Light { get; set; } = 1;

    public bool IsBreathingInBed { get; set; }

    public int Looks { get; private set; }

    public static Box Around(Skeleton body)
    {
        Vector2 size = body.Most - body.Least;
        return new Box(body.Least.X, body.Least.Y, size.X, size.Y).Grown(16);
    }

    public void Start(Frame frame, PoseLook look)
    {
        Looks++;
        if (!LeavesLooksUnfinished)
        {
            look.Finish(Found);
        }
    }

    /// <summary>These people are in the picture, and the model finds them.</summary>
    public PostureSighting[] Show(int seconds, params Skeleton[] people)
    {
        Found = people;
        Things = [.. people.Select(Around)];
        return Pass(seconds);
    }

    /// <summary>These things are in the picture, and the model finds nobody.</summary>
    public PostureSighting[] ShowUnfound(int seconds, params Box[] things)
    {
        Found = [];
        Things = things;
        return Pass(seconds);
    }

    public PostureSighting[] Pass(int seconds)
    {
        Paint();
        return [.. Enumerable.Range(0, seconds).Select(_ => NextSecond())];
    }

    public PostureSighting NextSecond()
    {
        for (int frame = 0; frame < FramesPerSecond; frame++)
        {
            _frame.TimeSeconds = _second + ((double)frame / FramesPerSecond);
            _watcher.Push(_frame);
        }

        return _watcher.Read(++_second, IsBreathingInBed, isBedEmpty: false);
    }

    public void Dispose() => _frame.Dispose();

    private void Paint()
    {
        for (int i = 0; i < _frame.Bytes.Length; i++)
        {
            (int y, int x) = Math.DivRem(i, 320);
            int level = Things.Any(thing => thing.Contains(x, y)) ? 60 : 150 + (x / 40 % 2 * 12);
            _frame.Bytes[i] = (byte)(level * Light);
        }
    }
}
