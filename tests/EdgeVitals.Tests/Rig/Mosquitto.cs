namespace EdgeVitals.Tests.Rig;

/// <summary>
/// Debian's Mosquitto on a loopback port. It can be killed and started again on the same port and folder.
/// </summary>
internal sealed class Mosquitto : IDisposable
{
    private Running? _process;

    public static string Program { get; } = File.Exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : "mosquitto";

    public TempFolder Folder { get; } = new();

    public int Port { get; } = TestPorts.Next();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    /// <summary>The configuration that deploy/ ships, with its files in <see cref="Folder"/>.</summary>
    public IEnumerable<string> ShippedLines =>
        File.ReadLines(Path.Combine(Repository.Root, "deploy/mosquitto/edgevitals.conf"))
            .Where(line => !line.StartsWith("listener", StringComparison.Ordinal))
            .Select(line =>
                line.Replace("/etc/mosquitto/certs", Folder.Path, StringComparison.Ordinal)
                    .Replace("/etc/mosquitto", Folder.Path, StringComparison.Ordinal)
            );

    /// <summary>Lets anyone in, and saves as the shipped configuration does.</summary>
    public IEnumerable<string> SavingLines =>
        ShippedLines
            .Where(line => line.Split(' ', '_')[0] is "persistence" or "autosave" or "max" or "queue" or "set")
            .Prepend("allow_anonymous true");

    public static async Task<Mosquitto> StartedAsync()
    {
        var broker = new Mosquitto();
        await broker.StartAsync();
        return broker;
    }

    /// <param name="lines">Its configuration; by default it lets anyone in.</param>
    public async Task StartAsync(IEnumerable<string>? lines = null)
    {
        // As root it would change to a user who cannot read the test's folder.
        string[] own =
        [
            $"user {Environment.UserName}",
            $"persistence_location {Folder.Path}/",
            $"listener {Port} 127.0.0.1",
        ];
        string config = Folder.Write(
            "mosquitto.conf",
            string.Join('\n', [.. own, .. lines ?? ["allow_anonymous true", "set_tcp_nodelay true"], ""])
        );
        _process = new Running(Program, "-c", config);
        await _process.LineAsync(" running");
    }

    public void Signal(string name) => _process!.Signal(name);

    /// <summary>Has it save now, as its timer would within two minutes. A new session is safe from then on.</summary>
    public async Task SaveAsync()
    {
        string store = Folder.PathOf("mosquitto.db");
        File.Delete(store);
        Signal("USR1");
        await Wait.UntilAsync(() => File.Exists(store), "the broker to save");
    }

    public void Kill()
    {
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        Folder.Dispose();
    }
}
