using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Automatic exposure cancels the pulse, so it runs only until the picture is steady, and is then locked. Few cameras
/// tell where it had settled, so the lock is trimmed until the picture is as bright as it was. When the room's light
/// has changed for good, all this repeats.
/// </summary>
internal sealed class ExposureGovernor(IExposureControl control, Action<CameraNotice> notify)
{
    // Steady means within 3% for a second. A flickering room never is, so there is a limit.
    private const double MinSettleSeconds = 2,
        MaxSettleSeconds = 6,
        SteadySeconds = 1,
        SteadyShare = 0.03;

    // A new exposure takes some frames to show. Brightness goes with the light to the power of 1 / gamma.
    private const double TrimSeconds = 0.7,
        TrimRatio = 1.25,
        Gamma = 2.2,
        MaxTrimFactor = 16;
    private const int MaxTrims = 4;

    // About 1.5 stops, for longer than a shadow or a torch lasts: settling again costs the beds some 15 s of readings.
    private const double ChangeRatio = 1.6,
        ChangeSeconds = 10;

    // Added to each brightness, so that noise in a black picture is no change.
    private const double Floor = 12;

    // A pause in the frames, as while a camera's program restarts, does not count as waiting.
    private const double MaxStepSeconds = 0.25;

    private Phase _phase;
    private double _lastTime,
        _phaseSeconds,
        _heldSeconds,
        _reference;
    private string? _refused;
    private int _trims;

    private enum Phase
    {
        Start,
        Settling,
        Trimming,
        Locked,
    }

    public ExposureStatus Status { get; private set; } = new(ExposureState.Settling);

    /// <summary>The mean of a sparse grid of pixels, from 0 to 255.</summary>
    public static double Brightness(Frame frame)
    {
        const int side = 16;
        Plane plane = frame.InPlace(0);
        int sum = 0;
        for (int y = 1; y < 2 * side; y += 2)
        {
            Span<byte> row = plane.Row(y * plane.Height / (2 * side));
            for (int x = 1; x < 2 * side; x += 2)
            {
                sum += row[x * plane.Width / (2 * side) * plane.Step];
            }
        }

        double mean = (double)sum / (side * side);
        return frame.Format.FullRange ? mean : Math.Max(0, (mean - 16) * 255 / 219);
    }

    public void Observe(Frame frame)
    {
        double level = Brightness(frame) + Floor,
            step = Math.Min(frame.TimeSeconds - _lastTime, MaxStepSeconds);
        double ratio = Math.Max(level / _reference, _reference / level);
        _lastTime = frame.TimeSeconds;
        _phaseSeconds = _phaseSeconds + step;
        _heldSeconds = _heldSeconds + step;
        switch (_phase)
        {
            // Not before the first frame: a camera that another program is using must be left alone.
            case Phase.Start:
                Settle(level);
                break;
            case Phase.Settling
                when _phaseSeconds >= MaxSettleSeconds
                    || (_phaseSeconds >= MinSettleSeconds && _heldSeconds >= SteadySeconds):
                _refused = control.Lock();
                _trims = 0;
                Enter(Phase.Trimming, level);
                break;
            case Phase.Settling when ratio > 1 + SteadyShare:
                _reference = level;
                _heldSeconds = 0;
                break;
            case Phase.Trimming when _phaseSeconds >= TrimSeconds:
                Trim(level, ratio);
                break;
            case Phase.Locked when ratio < ChangeRatio:
                _heldSeconds = 0;
                break;
            case Phase.Locked when _heldSeconds >= ChangeSeconds:
                notify(new CameraNotice("the light has changed: exposure is settling again", IsProblem: false));
                Settle(level);
                break;
        }
    }

    private void Settle(double level)
    {
        control.Release();
        Status = new ExposureStatus(ExposureState.Settling);
        Enter(Phase.Settling, level);
    }

    private void Trim(double level, double ratio)
    {
        double factor = Math.Clamp(
            Math.Pow((_reference - Floor + 1) / (level - Floor + 1), Gamma),
            1 / MaxTrimFactor,
            MaxTrimFactor
        );
        if (ratio > TrimRatio && _trims++ < MaxTrims && control.Trim(factor))
        {
            Enter(Phase.Trimming, _reference);
            return;
        }

        Status = new ExposureStatus(ExposureState.Locked, _refused);
        string text = _refused is null
            ? "exposure and white balance are locked"
            : $"the camera would not lock its {_refused}";
        notify(new CameraNotice(text, IsProblem: _refused is not null));
        Enter(Phase.Locked, level);
    }

    private void Enter(Phase phase, double reference)
    {
        _phase = phase;
        _reference = reference;
        _phaseSeconds = 0;
        _heldSeconds = 0;
    }
}
