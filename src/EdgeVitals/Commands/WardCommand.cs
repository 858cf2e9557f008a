using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Provisioning;

namespace EdgeVitals.Commands;

[CliCommand(85)]
internal sealed class WardCommand : Command
{
    private const string Reload = "A broker that runs must reload: sudo systemctl reload mosquitto";

    private static readonly Dictionary<string, ClientRole> Roles = Enum.GetValues<ClientRole>()
        .ToDictionary(role => Json.Name(role).Replace('_', '-'), StringComparer.OrdinalIgnoreCase);

    public WardCommand()
        : base("ward", "Make a ward's CA and broker, and a folder for each of its clients.")
    {
        Subcommands.Add(Init());
        Subcommands.Add(AddClient());
        Subcommands.Add(RemoveClient());
        Subcommands.Add(List());
    }

    private static Argument<string> Folder() =>
        new("dir") { Description = "The ward's folder, on the broker's machine." };

    private static Argument<string> ClientName() =>
        new("name") { Description = "Its login; for a sensor also its sensor_id." };

    private static Command Init()
    {
        Argument<string> folder = Folder();
        var host = new Option<string>("--host")
        {
            Description = "The name or address by which clients reach the broker.",
            HelpName = "NAME",
            Required = true,
        };
        Option<double?> port = Flags.Number(
            "--port",
            "N",
            $"The broker's port. Default: {WardRegister.DefaultPort}.",
            1,
            ushort.MaxValue,
            whole: true
        );
        var command = new Command(
            "init",
            "Make the CA, and Mosquitto's configuration. Run it again to renew the broker's certificate."
        )
        {
            folder,
            host,
            port,
        };
        command.SetAction(parsed =>
        {
            using var ward = WardFolder.Init(
                parsed.GetRequiredValue(folder),
                parsed.GetRequiredValue(host),
                (int?)parsed.GetValue(port),
                DateTimeOffset.UtcNow,
                Warnings.Print
            );
            Console.WriteLine($"The broker of {ward.Address} runs with: mosquitto -c {ward.Broker.Configuration}");
            if (ward.Broker.User == "root")
            {
                Warnings.Print(
                    "it will run as root, "
                        + $"since user {MosquittoFiles.Account} does not exist or cannot reach that folder"
                );
            }

            return Finish(ward);
        });
        return command;
    }

    private static Command AddClient()
    {
        Argument<string> folder = Folder(),
            name = ClientName();
        var role = new Argument<string>("role") { Description = $"One of {string.Join(", ", Roles.Keys)}." };
        var camera = new Option<string>("--camera")
        {
            Description = "A sensor's camera.source. Default: /dev/video0.",
            HelpName = "SOURCE",
        };
        var bed = new Option<string>("--bed")
        {
            Description = "The name of a sensor's bed. Default: main.",
            HelpName = "ID",
        };
        var command = new Command("add", "Make a client's folder. Run it again to renew its certificate.")
        {
            folder,
            role,
            name,
            camera,
            bed,
        };
        command.SetAction(parsed =>
        {
            var choices = new SensorChoices(parsed.GetValue(camera), parsed.GetValue(bed));
            if (!Roles.TryGetValue(parsed.GetRequiredValue(role), out ClientRole chosen))
            {
                throw new InputException($"a client's role is one of {string.Join(", ", Roles.Keys)}");
            }

            if (chosen != ClientRole.Sensor && choices != new SensorChoices())
            {
                throw new InputException("--camera and --bed are for a sensor");
            }

            WardRegister.CheckName(choices.Bed ?? "main", "--bed");
            using WardFolder ward = Open(parsed, folder);
            string client = parsed.GetRequiredValue(name);
            Console.WriteLine(
                ward.Add(chosen, client, choices)
                    ? $"Copy the files in {ward.FolderOf(client)} to its box.\n{Reload}"
                    : $"{client} is in the ward already, with its files in {ward.FolderOf(client)}"
            );
            return Finish(ward);
        });
        return command;
    }

    private static Command RemoveClient()
    {
        Argument<string> folder = Folder(),
            name = ClientName();
        var command = new Command("remove", "Revoke a client's certificates.") { folder, name };
        command.SetAction(parsed =>
        {
            using WardFolder ward = Open(parsed, folder);
            string client = parsed.GetRequiredValue(name);
            Console.WriteLine(
                $"{(ward.Remove(client) ? $"Removed {client}." : $"{client} had been removed already.")}\n{Reload}"
            );
            return Finish(ward);
        });
        return command;
    }

    private static Command List()
    {
        Argument<string> folder = Folder();
        var command = new Command("list", "Print the clients, and when each certificate expires.") { folder };
        command.SetAction(parsed =>
        {
            using WardFolder ward = Open(parsed, folder);
            ward.Certificates().ToList().ForEach(certificate => Console.WriteLine(certificate.Expiry));
            return Finish(ward);
        });
        return command;
    }

    private static WardFolder Open(ParseResult parsed, Argument<string> folder) =>
        WardFolder.Open(parsed.GetRequiredValue(folder), DateTimeOffset.UtcNow, Warnings.Print);

    private static int Finish(WardFolder ward)
    {
        foreach (
            (CertificateExpiry expiry, string remedy) in ward.Certificates()
                .Where(one => one.Expiry.IsDue(DateTimeOffset.UtcNow))
        )
        {
            Warnings.Print($"{expiry}: {remedy}");
        }

        return ExitCode.Done;
    }
}
