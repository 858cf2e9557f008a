namespace EdgeVitals.Tools.Magnifying;

internal static class FrameRate
{
    /// <summary>Enough to tell 29.97 from 30 where times are exact, and few enough to hold in memory.</summary>
    public const int FramesToJudge = 16;

    /// <summary>
    /// The rate that frames at these times were meant to have. Gaps are passed over, and so is rounding to
    /// milliseconds.
    /// </summary>
    public static double Of(IReadOnlyList<double> times)
    {
        double[] steps = [.. times.Zip(times.Skip(1), (a, b) => b - a).Where(step => step > 0).Order()];
        if (steps.Length == 0)
        {
            return 30;
        }

        double measured = 1 / steps.Where(step => step < 1.5 * steps[(steps.Length - 1) / 2]).Average(),
            whole = Math.Round(measured);
        return Math.Abs((measured * 1.001 / whole) - 1) < 1e-4 ? whole / 1.001
            : Math.Abs((measured / whole) - 1) < 0.005 ? whole
            : Math.Clamp(measured, 0.1, 1000);
    }
}
