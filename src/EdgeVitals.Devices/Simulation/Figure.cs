using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Devices.Simulation;

/// <summary>One person placed in a scene: their layers, and how these move.</summary>
internal sealed class Figure
{
    private readonly Person _person;
    private readonly Drawing _drawing;
    private readonly Face _place;
    private readonly Layer _body,
        _head;
    private readonly Layer? _arm;
    private readonly (Layer Blanket, Layer Torso)? _outOfBed;
    private readonly Lazy<Layer> _backOfHead;
    private readonly Puppet _puppet;

    /// <param name="stage">The part of the plane that can ever be seen.</param>
    public Figure(Scene scene, int index, Box stage)
    {
        _person = scene.People[index];
        _drawing = new Drawing(_person);
        Physiology = new Physiology(_person, (scene.Seed * 101) + index);
        _place = new Face(
            _person.X * scene.Width,
            _person.Y * scene.Height,
            _person.FaceWidthPixels,
            double.DegreesToRadians(_person.AngleDegrees),
            1
        );
        Box body = Bounds(1.5, 0.3, _person.InBed ? 6.9 : 2.8),
            head = Bounds(0.65, -0.95, 0.7);
        _body = new Layer(_person.BodyOffset is null && _person.Act is null ? body.Within(stage) : body, DrawBody);
        _puppet = new Puppet(_place, _person.Skin);
        _head = new Layer(head, DrawHead);
        _backOfHead = new Lazy<Layer>(() => new Layer(head, (x, y) => (At(_drawing.BackOfHead, x, y), default)));
        _arm = _person.HasBareArm ? new Layer(Bounds(1.5, 0.8, 2.4), DrawArm) : null;
        if (_person.WalkOffset is not null)
        {
            var blanket = new Layer(body.Within(stage), (x, y) =>
                (At((u, v) => _drawing.WithBlanket(default, u, v), x, y), default)
            );
            _outOfBed = (blanket, new Layer(Bounds(1.2, 0.3, 2.8), (x, y) => (At(_drawing.Torso, x, y), default)));
        }
    }

    public Physiology Physiology { get; }

    public Paint Bed(double x, double y) =>
        _person.InBed && Math.Abs(_place.Locate(x, y).Across) < 2 ? At(_drawing.Bed, x, y) : default;

    public void LayOn(Canvas canvas, double time, (double X, double Y) shake)
    {
        Physiology.AdvanceTo(time);
        if (!_person.Present(time))
        {
            return;
        }

        (double X, double Y) place = Add(shake, _person.BodyOffset?.Invoke(time)),
            walked = _person.WalkOffset?.Invoke(time) ?? default;
        float blood = (float)(-Physiology.Pulse * _person.PulseSize * _person.PulseStrength(time));
        double chest =
            ((Physiology.Chest - 0.5) * _person.ChestMotionPixels)
            + (Physiology.Pulse / 2 * _person.HeartbeatMotionPixels);
        if (_person.Act is { } act)
        {
            Limbs limbs = act.Body(time);
            _puppet.LayOn(canvas, limbs, place, chest);
            _body.LayOn(
                canvas,
                Add(place, _puppet.Shift(act.Quilt(time))),
                act.Quilt(time) == default ? (float)chest : 0
            );
            place = Add(place, _puppet.Shift(limbs.Head));
        }
        else if (walked == default)
        {
            _body.LayOn(canvas, place, (float)chest);
        }
        else
        {
            (Layer blanket, Layer torso) = _outOfBed!.Value;
            blanket.LayOn(canvas, place, 0);
            place = Add(place, walked);
            torso.LayOn(canvas, place, 0);
        }

        _arm?.LayOn(canvas, place, blood);
        Layer head = _person.FaceTurnedAway(time) ? _backOfHead.Value : _head;
        head.LayOn(canvas, Add(place, _person.HeadOffset?.Invoke(time)), blood);
    }

    private static (double X, double Y) Add((double X, double Y) a, (double X, double Y)? b) =>
        (a.X + (b?.X ?? 0), a.Y + (b?.Y ?? 0));

    private Paint At(Func<double, double, Paint> shape, double x, double y)
    {
        (double u, double v) = _place.Locate(x, y);
        return shape(u, v);
    }

    /// <summary>The change is that of the chest moving one pixel towards the head.</summary>
    private (Paint, Rgb) DrawBody(double x, double y)
    {
        (double u, double v) = _place.Locate(x, y);
        double step = Drawing.Breath(u, v) / 2 / _place.Size;
        Paint paint = _drawing.Body(u, v);
        if (step < 1e-5 || paint.Cover < 1)
        {
            return (paint, default);
        }

        Paint raised = _drawing.Body(u, v + step);
        Paint lowered = _drawing.Body(u, v - step);
        return (paint, Math.Min(raised.Cover, lowered.Cover) < 1 ? default : raised.Colour - lowered.Colour);
    }

    private (Paint, Rgb) DrawArm(double x, double y)
    {
        Paint paint = At(_drawing.Arm, x, y);
        return (paint, paint.Colour * _person.PulseColour);
    }

    private (Paint, Rgb) DrawHead(double x, double y)
    {
        (double u, double v) = _place.Locate(x, y);
        (Paint paint, Rgb skin) = _drawing.Head(u, v);
        return (paint, skin * _person.PulseColour);
    }

    private Box Bounds(double halfWidth, double top, double bottom)
    {
        (double X, double Y)[] corners =
        [
            _place.Point(-halfWidth, top),
            _place.Point(halfWidth, top),
            _place.Point(-halfWidth, bottom),
            _place.Point(halfWidth, bottom),
        ];
        double x = corners.Min(corner => corner.X),
            y = corners.Min(corner => corner.Y);
        return new Box(x, y, corners.Max(corner => corner.X) - x, corners.Max(corner => corner.Y) - y).Grown(2);
    }
}
