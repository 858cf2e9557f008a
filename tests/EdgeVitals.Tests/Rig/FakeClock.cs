using System.Diagnostics;

namespace EdgeVitals.Tests.Rig;

/// <summary>
/// Gives a program another wall clock, by libfaketime, so that OpenSSL sees it too. The monotonic clock is left alone.
/// </summary>
internal static class FakeClock
{
    public static ProcessStartInfo At1970(this ProcessStartInfo start) =>
        With(start, "FAKETIME", "@1970-01-02 00:00:00");

    /// <param name="file">Holds an offset such as <c>+3d</c>, and is read again each second.</param>
    public static ProcessStartInfo WithClockFrom(this ProcessStartInfo start, string file) =>
        With(start, "FAKETIME_TIMESTAMP_FILE", file);

    private static ProcessStartInfo With(ProcessStartInfo start, string variable, string value)
    {
        start.Environment["LD_PRELOAD"] = Directory
            .GetDirectories("/usr/lib", "*-linux-gnu")
            .Select(folder => Path.Combine(folder, "faketime/libfaketimeMT.so.1"))
            .First(File.Exists);
        start.Environment["FAKETIME_DONT_FAKE_MONOTONIC"] = "1";
        start.Environment["FAKETIME_FORCE_MONOTONIC_FIX"] = "0";
        start.Environment["FAKETIME_CACHE_DURATION"] = "1";
        start.Environment[variable] = value;
        return start;
    }
}
