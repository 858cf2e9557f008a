namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// The programs that run a Jetson's camera. gst-launch can set the lock on white balance only at the start, where it
/// holds gains that have not settled, and the plug-in takes no gains. So a locked run goes through a script that sets
/// it later.
/// </summary>
/// <param name="Python">Null where the script cannot run.</param>
internal sealed record JetsonSetup(string Launcher, string? Python)
{
    private static readonly TimeSpan CheckDeadline = TimeSpan.FromSeconds(10);

    public static string Script { get; } = ReadScript();

    /// <param name="python">The system's own, for which JetPack's bindings are installed.</param>
    public static JetsonSetup Discover(string launcher = "gst-launch-1.0", string python = "/usr/bin/python3")
    {
        if (ChildProcess.Find(python) is null)
        {
            return new JetsonSetup(launcher, null);
        }

        using var deadline = new CancellationTokenSource(CheckDeadline);
        using var check = new ChildProcess(python, ["-I", "-", "--check"], _ => { }, input: Script);
        using CancellationTokenRegistration kill = check.KillOn(deadline.Token);
        check.Output.CopyTo(Stream.Null);
        return new JetsonSetup(launcher, check.WaitForExit() == 0 ? python : null);
    }

    private static string ReadScript()
    {
        using var reader = new StreamReader(
            typeof(JetsonSetup).Assembly.GetManifestResourceStream("jetson_runner.py")!
        );
        return reader.ReadToEnd();
    }
}
