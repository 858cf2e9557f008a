using EdgeVitals.Devices.Native;

namespace EdgeVitals.Devices.Recordings;

/// <summary>What the console does not tell: it writes to a closed pipe without complaint.</summary>
public static class StandardOutput
{
    /// <summary>Whether it is a pipe whose reader has gone, as <c>head</c> does.</summary>
    public static bool IsAbandoned
    {
        get
        {
            // A struct pollfd that asks for no events, and so is told only of errors and hang-ups.
            Span<int> entry = [1, 0];
            return Libc.Poll(entry, 1, 0) > 0;
        }
    }
}
