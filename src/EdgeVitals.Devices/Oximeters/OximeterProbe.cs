using EdgeVitals.Core.Oximetry;

namespace EdgeVitals.Devices.Oximeters;

/// <summary>Whether the clip works, and what was seen or what to do about it.</summary>
public readonly record struct OximeterVerdict(bool Passed, string Message);

/// <summary>
/// Tries the clip for a few seconds. It resets the chip, so a daemon that is using it loses some seconds of its
/// readings.
/// </summary>
public static class OximeterProbe
{
    /// <summary>
    /// Enough to count the samples; with a finger in the clip, the probe goes on until there is a pulse.
    /// </summary>
    private const double LeastSeconds = 3,
        MostSeconds = 20;

    /// <summary>No healthy person reads under 70%, but a swapped board does.</summary>
    private const double SwappedRatio = 1.15;

    private const double RateTolerance = 0.05;

    /// <summary>
    /// Blocks for 3 s without a finger in the clip, and for up to 20 s with one. Disposes <paramref name="oximeter"/>.
    /// </summary>
    public static OximeterVerdict Check(Oximeter oximeter, TimeProvider time, CancellationToken cancellation = default)
    {
        long start = time.GetTimestamp();
        return Check(oximeter, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(TimeSpan.FromSeconds(Oximeter.PollSeconds));
            return time.GetElapsedTime(start).TotalSeconds;
        });
    }

    /// <param name="wait">Waits until the next poll is due, and returns the seconds since the start.</param>
    internal static OximeterVerdict Check(Oximeter oximeter, Func<double> wait)
    {
        using (oximeter)
        {
            while (true)
            {
                double now = wait();
                oximeter.Poll(now);
                OximeterState state = oximeter.StateAt(now);
                if (
                    state.Problem is not null
                    || now
                        >= (
                            state.Reading.Status is OximeterStatus.Ok or OximeterStatus.NoFinger
                                ? LeastSeconds
                                : MostSeconds
                        )
                )
                {
                    return Judge(state);
                }
            }
        }
    }

    private static OximeterVerdict Judge(OximeterState state) =>
        state switch
        {
            { Problem: { } problem } => new(
                false,
                $"{problem.TrimEnd('.')}. Check that I2C is enabled, that oximeter.bus is right, "
                    + $"that this user is in the i2c group, and that `i2cdetect` shows address {Max30102.Address:x}."
            ),
            { SampleHz: { } hz } when Math.Abs((hz / Max30102.NominalHz) - 1) > RateTolerance => new(
                false,
                $"the chip gives {hz:0} samples a second, not {Max30102.NominalHz}. "
                    + "Stop any other program that reads it."
            ),
            { Reading.Status: OximeterStatus.NoFinger } => new(
                true,
                $"MAX30102 at {state.SampleHz:0} samples a second; put a finger in the clip to check its pulse too"
            ),
            { Reading.Bpm: not null, Ratio: > SwappedRatio } => new(
                false,
                "there is a pulse, but red and infrared look swapped. "
                    + "If this finger's owner is well, change oximeter.swap_leds."
            ),
            { Reading: { Bpm: { } bpm } reading } => new(
                true,
                $"MAX30102 at {state.SampleHz:0} samples a second; pulse {bpm:0} bpm"
                    + (reading.Spo2 is { } spo2 ? $", SpO2 {spo2:0}% (uncalibrated)" : "")
            ),
            _ => new(
                false,
                $"no steady pulse in {MostSeconds} s. "
                    + "Rest a warm finger lightly on the sensor, keep it still, and shade it."
            ),
        };
}
