using System.Diagnostics;

namespace EdgeVitals.Tests.Endurance;

/// <summary>What the test's whole process holds.</summary>
internal readonly record struct Holdings(
    double HeapMegabytes,
    double ResidentMegabytes,
    int Descriptors,
    int Threads,
    int Children
)
{
    public static async Task<Holdings> AtRestAsync()
    {
        await Task.Delay(TimeSpan.FromSeconds(1));
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        using var self = Process.GetCurrentProcess();
        return new Holdings(
            Math.Round(GC.GetTotalMemory(forceFullCollection: false) / 1e6, 2),
            Math.Round(self.WorkingSet64 / 1e6),
            Directory.GetFiles("/proc/self/fd").Length,
            self.Threads.Count,
            Directory.GetDirectories("/proc").Count(IsChild)
        );
    }

    private static bool IsChild(string folder)
    {
        try
        {
            return char.IsDigit(folder[^1])
                && File.ReadLines($"{folder}/status").Contains($"PPid:\t{Environment.ProcessId}");
        }
        catch (IOException)
        {
            // It ended while the list was being read.
            return false;
        }
    }
}
