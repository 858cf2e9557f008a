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
    /// <summary>
    /// Not a reload, after which Mosquitto 2.0 queues nothing for a station that is offline just then.
    /// </summary>
    private const string Restart = "A broker that runs must restart: sudo systemctl restart mosquitto";

    private static readonly Dictionary<string, ClientRole> Roles = Enum.GetValues<ClientRole>()
        .ToDictionary(role => Json.Name(role).Replace('_', '-'), StringComparer.OrdinalIgnoreCase);

    public WardCommand()
        : base("ward", "Make a ward's CA and broker, and a folder for each of its clients.")
    {
        Subcommands.Add(Init());
        Subcommands.Add(AddClient());
        Subcommands.Add(RemoveClient());
        Subcommands.Add(List());
        Subcommands.Add(Status());
        Subcommands.Add(Backup());
        Subcommands.Add(Restore());
    }

    private static Argument<string> Folder() =>
        new("dir") { Description = "The ward's folder, on the broker's machine." };

    private static Argument<string> ClientName() =>
        new("name") { Description = "Its login; for a sensor also its sensor_id." };

    private static Option<bool> Renew() =>
        new("--renew") { Description = "Make a new certificate, though the old one is not near its end." };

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
        Option<bool> renew = Renew();
        var command = new Command(
            "init",
            "Make the CA, and Mosquitto's configuration. Run it again to renew the broker's certificate."
        )
        {
            folder,
            host,
            port,
            renew,
        };
        command.SetAction(parsed =>
        {
            using var ward = WardFolder.Init(
                parsed.GetRequiredValue(folder),
                parsed.GetRequiredValue(host),
                (int?)parsed.GetValue(port),
                DateTimeOffset.UtcNow,
                Warnings.Print,
                parsed.GetValue(renew)
            );
            Announce(ward);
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
        Option<bool> renew = Renew();
        var command = new Command("add", "Make a client's folder. Run it again to renew its certificate.")
        {
            folder,
            role,
            name,
            camera,
            bed,
            renew,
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
                ward.Add(chosen, client, choices, parsed.GetValue(renew))
                    ? $"Copy the files in {ward.FolderOf(client)} to its box.\n{Restart}"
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
                $"{(ward.Remove(client) ? $"Removed {client}." : $"{client} had been removed already.")}\n{Restart}"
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

    private static Command Status()
    {
        Argument<string> folder = Folder();
        var json = new Option<bool>("--json") { Description = "One JSON object in place of the table." };
        var command = new Command("status", "Ask the broker how every client is. It takes up to 15 s.")
        {
            folder,
            json,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using WardSurvey survey = SurveyOf(parsed, folder);
                WardStatus status = await survey.AskAsync(DateTimeOffset.UtcNow, cancellation);
                if (parsed.GetValue(json))
                {
                    Console.WriteLine(status.ToJson());
                }
                else
                {
                    status.ToTable().Print(Console.Out);
                }

                if (status.Fault is { } fault)
                {
                    Warnings.Print(fault);
                }

                return status.Fault is null ? ExitCode.Done : ExitCode.Failed;
            }
        );
        return command;
    }

    private static WardSurvey SurveyOf(ParseResult parsed, Argument<string> folder)
    {
        using WardFolder ward = Open(parsed, folder);
        Finish(ward);
        return new WardSurvey(ward);
    }

    private static Command Backup()
    {
        Argument<string> folder = Folder();
        var file = new Argument<string>("file") { Description = "The backup to write, a .tar.gz." };
        var command = new Command("backup", "Write the ward's keys and settings to one file.") { folder, file };
        command.SetAction(parsed =>
        {
            using WardFolder ward = Open(parsed, folder);
            WardBackup.Write(ward, parsed.GetRequiredValue(file));
            Console.WriteLine(
                $"Wrote {parsed.GetRequiredValue(file)}. Keep it private: it holds every key of the ward."
            );
            return Finish(ward);
        });
        return command;
    }

    private static Command Restore()
    {
        var file = new Argument<string>("file") { Description = "What `ward backup` wrote." };
        Argument<string> folder = Folder();
        var command = new Command("restore", "Make a ward again from its backup, in an empty folder.") { file, folder };
        command.SetAction(parsed =>
        {
            using WardFolder ward = WardBackup.Restore(
                parsed.GetRequiredValue(file),
                parsed.GetRequiredValue(folder),
                DateTimeOffset.UtcNow,
                Warnings.Print
            );
            Announce(ward);
            return Finish(ward);
        });
        return command;
    }

    private static void Announce(WardFolder ward)
    {
        Console.WriteLine($"The broker of {ward.Address} runs with: mosquitto -c {ward.Broker.Configuration}");
        if (ward.Broker.User == "root")
        {
            Warnings.Print(
                "it will run as root, "
                    + $"since user {MosquittoFiles.Account} does not exist or cannot reach that folder"
            );
        }

        if (ward.Broker.AppArmorAdvice() is { } advice)
        {
            Warnings.Print(advice);
        }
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
