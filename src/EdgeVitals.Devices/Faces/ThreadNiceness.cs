using System.Runtime.InteropServices;

namespace EdgeVitals.Devices.Faces;

/// <summary>
/// On Linux each thread has a niceness of its own, which <see cref="Thread.Priority"/> does not touch.
/// </summary>
public static partial class ThreadNiceness
{
    /// <summary>From now on, the calling thread gets about a tenth of a core that another thread also wants.</summary>
    public static void GiveWay() => _ = Nice(10);

    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int Nice(int increment);
}
