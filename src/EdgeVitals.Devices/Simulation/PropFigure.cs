using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Simulation;

/// <summary>One prop placed in a scene: the pictures that it goes through, and how they move.</summary>
internal sealed class PropFigure
{
    private const int ClockPictures = 60,
        FanPictures = 7;

    /// <summary>No multiple of a frame rate, so that the blades are seen at ever new angles.</summary>
    private const double FanPicturesPerSecond = 131;

    private readonly Prop _prop;
    private readonly Box _box;
    private readonly Lazy<Layer>[] _pictures;

    public PropFigure(Prop prop, FrameFormat format)
    {
        _prop = prop;
        _box = prop.Place.In(format);
        int count = prop.Kind switch
        {
            PropKind.Clock => ClockPictures,
            PropKind.Fan => FanPictures,
            _ => 1,
        };
        _pictures =
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => new Lazy<Layer>(() => new Layer(_box, (x, y) => Draw(x, y, (double)index / count)))),
        ];
    }

    public void LayOn(Canvas canvas, double time, (double X, double Y) shake)
    {
        double motion = _prop.Motion(time);
        switch (_prop.Kind)
        {
            case PropKind.Clock:
                _pictures[(long)time % ClockPictures].Value.LayOn(canvas, shake, 0);
                break;
            case PropKind.Fan:
                _pictures[(long)(time * FanPicturesPerSecond) % FanPictures]
                    .Value.LayOn(canvas, (shake.X + motion, shake.Y), 0);
                break;
            case PropKind.Curtain:
                _pictures[0].Value.LayOn(canvas, (shake.X + (0.7 * motion), shake.Y), (float)(0.3 * motion));
                break;
            case PropKind.AirMattress:
            case PropKind.Cover when motion > 0:
                _pictures[0].Value.LayOn(canvas, shake, (float)motion);
                break;
        }
    }

    private static Rgb Grey(double level) => new Rgb(1, 1, 1) * (float)level;

    /// <param name="turn">The share of a whole turn by which a hand or a blade has gone round.</param>
    private (Paint Paint, Rgb Change) Draw(double x, double y, double turn)
    {
        double u = 2 * (x - _box.CentreX) / _box.Width,
            v = 2 * (y - _box.CentreY) / _box.Height;
        double radius = double.Hypot(u, v),
            angle = Math.Atan2(v, u),
            disc = Math.Clamp((1 - radius) * _box.Width / 3, 0, 1);
        switch (_prop.Kind)
        {
            case PropKind.Clock:
                bool isHand = radius * Math.Abs(Math.IEEERemainder(angle - (Math.Tau * turn), Math.Tau)) < 0.06;
                bool isMark = radius > 0.8 && Math.Cos(12 * angle) > 0.7;
                return (Paint.Solid(Grey(isHand || isMark ? 40 : 225), disc), default);
            case PropKind.Fan:
                return (
                    Paint.Solid(Grey(130 + (70 * Math.Sin((3 * angle) + (Math.Tau * turn)) * radius)), disc),
                    default
                );
            case PropKind.Curtain:
                // The change is that of a pixel's more sway towards the hem.
                double fold = (x / 4) + Math.Sin(y / 40);
                var cloth = new Rgb(120, 160, 140);
                return (
                    Paint.Solid(cloth * (float)(1 + (0.2 * Math.Sin(fold)))),
                    cloth * (float)(-0.05 * v * Math.Cos(fold))
                );
            case PropKind.AirMattress:
                double cell = 5 * Math.Tau * v;
                var vinyl = new Rgb(110, 130, 190);
                return (
                    Paint.Solid(vinyl * (float)(1 + (0.12 * Math.Sin(cell)))),
                    vinyl * (float)(7.5 / _box.Height * Math.Cos(cell) * Math.Cos(cell / 2))
                );
            default:
                return (Paint.Solid(Grey(170)), default);
        }
    }
}
