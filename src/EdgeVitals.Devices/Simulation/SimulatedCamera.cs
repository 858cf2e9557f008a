using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// Films a scene, as fast as it is read. Only pixels and their times leave it as frames; the true rates are there to
/// compare with.
/// </summary>
public sealed class SimulatedCamera : IFrameSource
{
    /// <summary>The room is drawn this far past the picture, for a camera that shakes.</summary>
    private const int MarginPixels = 24;

    /// <summary>The windows that the two vitals are measured over.</summary>
    private const double PulseSeconds = 8,
        BreathingSeconds = 24;

    private readonly Scene _scene;
    private readonly double _seconds;
    private readonly FrameFormat _format;
    private readonly FramePool _pool = new();
    private readonly Figure[] _figures;
    private readonly PropFigure[] _props;
    private readonly Layer? _shakingRoom;
    private readonly Canvas _stillRoom,
        _canvas;
    private readonly Sensor _sensor;
    private readonly Random _timing;
    private long _index = -1;

    public SimulatedCamera(Scene scene, double seconds = double.PositiveInfinity)
    {
        _scene = scene;
        _seconds = seconds;
        _timing = new Random(~scene.Seed);
        _format = new FrameFormat(
            scene.Width,
            scene.Height,
            scene.Monochrome ? PixelLayout.Mono : PixelLayout.Yuv420,
            fullRange: scene.Monochrome
        );
        Box stage = new Box(0, 0, scene.Width, scene.Height).Grown(MarginPixels);
        _figures = [.. scene.People.Select((_, index) => new Figure(scene, index, stage))];
        _props = [.. scene.Props.Select(prop => new PropFigure(prop, _format))];
        var room = new Layer(stage, (x, y) => (DrawRoom(x, y), default));
        _stillRoom = new Canvas(scene.Width, scene.Height);
        _canvas = new Canvas(scene.Width, scene.Height);
        _sensor = new Sensor(_format, scene.Noise, scene.Seed);
        room.LayOn(_stillRoom, default, 0);
        _shakingRoom = scene.CameraShake is null ? null : room;
    }

    public double? Progress =>
        double.IsFinite(_seconds) ? Math.Clamp(_index / _scene.FramesPerSecond / _seconds, 0, 1) : null;

    /// <summary>The mean rate over the last 8 s.</summary>
    public double TruePulseBpm(int person, double timeSeconds) =>
        Mean(_figures[person].Physiology.PulseBpm, timeSeconds, PulseSeconds);

    /// <summary>The mean rate over the last 24 s.</summary>
    public double TrueBreathsPerMinute(int person, double timeSeconds) =>
        Mean(_figures[person].Physiology.BreathsPerMinute, timeSeconds, BreathingSeconds);

    public Frame? Read(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        do
        {
            _index++;
        } while (_index > 0 && _timing.NextDouble() < Math.Min(_scene.DroppedShare, 0.99));

        if (_index / _scene.FramesPerSecond >= _seconds)
        {
            return null;
        }

        double time =
            _index == 0
                ? 0
                : (_index + (_scene.TimingJitter * ((2 * _timing.NextDouble()) - 1))) / _scene.FramesPerSecond;
        (double X, double Y) shake = _scene.CameraShake?.Invoke(time) ?? default;
        _stillRoom.CopyTo(_canvas);
        _shakingRoom?.LayOn(_canvas, shake, 0);
        foreach (Figure figure in _figures)
        {
            figure.LayOn(_canvas, time, shake);
        }

        foreach (PropFigure prop in _props)
        {
            prop.LayOn(_canvas, time, shake);
        }

        Frame frame = _pool.Rent(_format);
        frame.TimeSeconds = time;
        _sensor.Expose(_canvas, _scene.Light(time), frame);
        return frame;
    }

    public void Dispose() { }

    private static double Mean(Func<double, double> rate, double end, double seconds)
    {
        const int Steps = 48;
        double start = Math.Max(0, end - seconds);
        return Enumerable.Range(0, Steps).Average(step => rate(double.Lerp(start, end, (step + 0.5) / Steps)));
    }

    private Paint DrawRoom(double x, double y)
    {
        Rgb colour = Drawing.Floor(x, y);
        foreach (Figure figure in _figures)
        {
            Paint bed = figure.Bed(x, y);
            colour = bed.Colour + (colour * (1 - bed.Cover));
        }

        return Paint.Solid(colour);
    }
}
