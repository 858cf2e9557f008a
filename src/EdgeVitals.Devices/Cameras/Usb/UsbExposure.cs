namespace EdgeVitals.Devices.Cameras;

/// <summary>Locks a USB camera through its V4L2 controls, while it streams.</summary>
internal sealed class UsbExposure(IV4l2Controls controls, CameraOptions options) : IExposureControl
{
    // The menu of the exposure control. Most webcams offer manual and aperture priority only.
    private const int Automatic = 0,
        Manual = 1,
        AperturePriority = 3;
    private const int MicrosecondsPerUnit = 100;

    // The gain control has no unit. Its whole range is taken as three stops; trimming corrects the guess.
    private const double GainRangeStops = 3;

    public bool IsLocked { get; private set; }

    public void Release()
    {
        IsLocked = false;
        _ =
            controls.Set(V4l2Control.AutoExposure, AperturePriority)
            || controls.Set(V4l2Control.AutoExposure, Automatic);
        controls.Set(V4l2Control.PowerLineFrequency, options.MainsHz == 50 ? 1 : 2);
        controls.Set(V4l2Control.DynamicFrameRate, 0);
        controls.Set(V4l2Control.AutoGain, 1);
        controls.Set(V4l2Control.AutoWhiteBalance, 1);
        controls.Set(V4l2Control.AutoFocus, 1);
    }

    public string? Lock()
    {
        IsLocked = true;
        bool exposure = controls.Set(V4l2Control.AutoExposure, Manual) & TurnOff(V4l2Control.AutoGain);
        bool colour = TurnOff(V4l2Control.AutoWhiteBalance);
        TurnOff(V4l2Control.AutoFocus);
        Trim(1);
        return exposure ? (colour ? null : "white balance") : (colour ? "exposure" : "exposure and white balance");
    }

    public bool Trim(double factor)
    {
        if (
            controls.Get(V4l2Control.AutoExposure) != Manual
            || controls.Get(V4l2Control.ExposureTime) is not { } time
            || controls.Range(V4l2Control.ExposureTime) is not { } times
        )
        {
            return false;
        }

        int? gain = controls.Get(V4l2Control.Gain);
        (int minGain, int maxGain, _) = controls.Range(V4l2Control.Gain) ?? default;
        double stepsPerStop = (maxGain - minGain) / GainRangeStops;
        double amount =
            time
            * MicrosecondsPerUnit
            * factor
            * (gain is { } steps && stepsPerStop > 0 ? Math.Pow(2, (steps - minGain) / stepsPerStop) : 1);
        FixedExposure wanted = default(FixedExposure).WithAmount(amount, options);
        controls.Set(
            V4l2Control.ExposureTime,
            Math.Min(
                Math.Max((int)Math.Round((double)wanted.ShutterMicroseconds / MicrosecondsPerUnit), times.Min),
                times.Max
            )
        );
        controls.Set(
            V4l2Control.Gain,
            Math.Min(minGain + (int)Math.Round(Math.Log2(wanted.Gain) * stepsPerStop), maxGain)
        );
        return controls.Get(V4l2Control.ExposureTime) != time || controls.Get(V4l2Control.Gain) != gain;
    }

    private bool TurnOff(V4l2Control control) => controls.Get(control) is null || controls.Set(control, 0);
}
