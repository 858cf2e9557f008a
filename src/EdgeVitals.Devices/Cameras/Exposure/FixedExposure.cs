namespace EdgeVitals.Devices.Cameras;

/// <summary>A shutter time and gains to lock a camera at.</summary>
internal readonly record struct FixedExposure(
    int ShutterMicroseconds,
    double Gain,
    double RedGain = 1,
    double BlueGain = 1
)
{
    // The usual limits of small sensors.
    private const double MinShutterMicroseconds = 100,
        MaxGain = 16;

    // A sensor needs a few lines of each frame for itself.
    private const double FrameShare = 0.97;

    /// <summary>Shutter times gain.</summary>
    public double Amount => ShutterMicroseconds * Gain;

    /// <summary>
    /// The same light as <paramref name="amount"/>, with the longest shutter that fits a frame and is a whole number of
    /// the lamps' flickers. Light too bright for even one flicker is mostly daylight, and gets the shorter shutter that
    /// it needs.
    /// </summary>
    public FixedExposure WithAmount(double amount, CameraOptions options)
    {
        double flicker = 1e6 / (2 * options.MainsHz),
            longest = Math.Clamp(amount, MinShutterMicroseconds, FrameShare * 1e6 / options.FramesPerSecond);
        double shutter = longest >= flicker ? Math.Floor(longest / flicker) * flicker : longest;
        return this with
        {
            ShutterMicroseconds = (int)Math.Round(shutter),
            Gain = Math.Clamp(amount / shutter, 1, MaxGain),
        };
    }
}
