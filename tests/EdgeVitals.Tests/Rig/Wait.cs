using System.Diagnostics;
using System.Net;
using EdgeVitals.Hosting.Configuration;

// Many tests here wait on a broker or on real seconds, so more of them can run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace EdgeVitals.Tests.Rig;

internal static class Wait
{
    /// <summary>Generous, since it only decides how long a failing test takes.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(90);

    public static async Task UntilAsync(Func<bool> condition, Func<string> what, TimeSpan? deadline = null)
    {
        for (long start = Stopwatch.GetTimestamp(); !condition(); await Task.Delay(10))
        {
            if (Stopwatch.GetElapsedTime(start) > (deadline ?? Deadline))
            {
                Assert.Fail($"Waited in vain for {what()}");
            }
        }
    }

    public static async Task UntilAsync(Func<Task<bool>> condition, string what)
    {
        for (long start = Stopwatch.GetTimestamp(); !await condition(); await Task.Delay(100))
        {
            Assert.True(Stopwatch.GetElapsedTime(start) < Deadline, $"Waited in vain for {what}");
        }
    }

    public static Task UntilAsync(Func<bool> condition, string what) => UntilAsync(condition, () => what);
}

/// <summary>
/// Ports below the range that the kernel hands to clients, so that none is taken while its server is down for a test.
/// </summary>
internal static class TestPorts
{
    private static int _last = 12_000 + (Environment.ProcessId % 100 * 200);

    public static int Next()
    {
        int port = Interlocked.Increment(ref _last);
        return Ports.ThisOrAFreeOne(new IPEndPoint(IPAddress.Loopback, port)).Port == port ? port : Next();
    }
}
