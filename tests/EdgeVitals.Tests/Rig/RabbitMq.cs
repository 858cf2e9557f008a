using System.Diagnostics;
using System.Text.Json;

namespace EdgeVitals.Tests.Rig;

/// <summary>
/// Debian's RabbitMQ with its MQTT plug-in. Every port, Erlang's own too, is on loopback and the test's own.
/// </summary>
public sealed class RabbitMq : IAsyncLifetime, IDisposable
{
    /// <summary>
    /// The login that may use every topic. <c>no-pulse</c>, <c>no-events</c> and <c>no-command</c> each lack one.
    /// </summary>
    public const string Everything = "everything";

    private const string Password = "correct horse";
    private static readonly string[] Refusals = ["pulse", "events", "command"];

    private readonly TempFolder _folder = new();
    private readonly int _port = TestPorts.Next();
    private Running? _names,
        _server;

    public string[] SettingsFor(string user) =>
        [
            $"mqtt.url=mqtt://127.0.0.1:{_port}",
            $"mqtt.username={user}",
            $"mqtt.password_file={_folder.PathOf("password")}",
        ];

    public async Task InitializeAsync()
    {
        string namesPort = $"{TestPorts.Next()}";
        _folder.Write("password", Password);
        _names = new Running("epmd", "-address", "127.0.0.1", "-port", namesPort);
        var start = new ProcessStartInfo("/usr/lib/rabbitmq/bin/rabbitmq-server");
        Dictionary<string, string> variables = new()
        {
            ["HOME"] = _folder.Path,
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = namesPort,
            ["RABBITMQ_NODENAME"] = "test@localhost",
            ["RABBITMQ_DIST_PORT"] = $"{TestPorts.Next()}",
            ["RABBITMQ_MNESIA_BASE"] = _folder.PathOf("data"),
            ["RABBITMQ_LOG_BASE"] = _folder.Path,
            ["RABBITMQ_LOGS"] = "-",
            ["RABBITMQ_CONF_ENV_FILE"] = _folder.Write("env.conf", ""),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = _folder.Write("plugins", "[rabbitmq_mqtt]."),
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] =
                "-kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none",
            ["RABBITMQ_CONFIG_FILE"] = _folder.Write(
                "rabbitmq.conf",
                $"""
                listeners.tcp = none
                distribution.listener.interface = 127.0.0.1
                mqtt.listeners.tcp.1 = 127.0.0.1:{_port}
                load_definitions = {_folder.Write("definitions.json", Definitions())}

                """
            ),
        };
        variables.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        _server = new Running(start);

        // Beside the other slow tests, on two cores, it can take minutes to start.
        await Wait.UntilAsync(
            () => _server.Everything.Contains("Server startup complete", StringComparison.Ordinal),
            () => $"RabbitMQ to start:\n{_server.Everything}",
            TimeSpan.FromMinutes(5)
        );
    }

    public async Task DisposeAsync() => await (_server?.TerminateAsync() ?? Task.CompletedTask);

    public void Dispose()
    {
        _server?.Dispose();
        _names?.Dispose();
        _folder.Dispose();
    }

    private static string Definitions()
    {
        (string Name, string Topics)[] users =
        [
            (Everything, ".*"),
            .. Refusals.Select(leaf => ($"no-{leaf}", $"^(?!.*[.]{leaf}$)")),
        ];
        return JsonSerializer.Serialize(
            new
            {
                vhosts = new[] { new { name = "/" } },
                users = users.Select(user => new
                {
                    name = user.Name,
                    password = Password,
                    tags = "",
                }),
                permissions = users.Select(user => new
                {
                    user = user.Name,
                    vhost = "/",
                    configure = ".*",
                    write = ".*",
                    read = ".*",
                }),
                topic_permissions = users.Select(user => new
                {
                    user = user.Name,
                    vhost = "/",
                    exchange = "amq.topic",
                    write = user.Topics,
                    read = user.Topics,
                }),
            }
        );
    }
}
