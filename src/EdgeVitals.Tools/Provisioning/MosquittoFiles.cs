using System.Diagnostics;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>The configuration and ACL with which Mosquitto 2 runs a ward from its folder.</summary>
internal sealed class MosquittoFiles(string folder)
{
    public const string Account = "mosquitto";

    public string Configuration => Path.Combine(folder, "mosquitto.conf");

    public string Certificate => Path.Combine(folder, "broker.pem");

    public string Key => Path.Combine(folder, "broker.key");

    public string Authority => Path.Combine(folder, "ca.pem");

    /// <summary>Started as root, Mosquitto changes to this user before it reads its key.</summary>
    public string User =>
        Environment.IsPrivilegedProcess && HasAccount() && IsReachableByOthers() ? Account : Environment.UserName;

    /// <summary>False for a ward that an earlier release made.</summary>
    public bool AllowsSurvey => File.Exists(Acl) && File.ReadLines(Acl).Contains($"user {AccessRules.SurveyLogin}");

    private string Acl => Path.Combine(folder, "mosquitto.acl");

    private string Revocations => Path.Combine(folder, "revoked.pem");

    private string Store => Path.Combine(folder, "data");

    /// <returns>The copies that were kept of files with edits above their rule.</returns>
    public IEnumerable<string> Write(WardRegister ward, string revocationList)
    {
        WardFiles.CreatePrivateFolder(Store);
        WardFiles.Write(Revocations, revocationList);
        string?[] kept =
        [
            WardFiles.Regenerate(Acl, AclText(ward)),
            WardFiles.Regenerate(Configuration, ConfigurationText(ward)),
        ];
        if (User == Account)
        {
            // .NET has no call for this.
            using Process chown = Process.Start(
                "chown",
                ["-R", "--no-dereference", $"{Account}:", "--", Key, Certificate, Authority, Revocations, Acl, Store]
            );
            chown.WaitForExit();

            // It reads its configuration again on a reload, and must not be able to change what it first reads as root.
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(
                    Configuration,
                    WardFiles.Private | UnixFileMode.GroupRead | UnixFileMode.OtherRead
                );
            }
        }

        return kept.OfType<string>();
    }

    /// <summary>What to do if Mosquitto is kept out of the folder, as it is from Ubuntu 25.04; else null.</summary>
    /// <param name="profiles">AppArmor's folder.</param>
    public string? AppArmorAdvice(string profiles = "/etc/apparmor.d")
    {
        string profile = Path.Combine(profiles, "mosquitto");
        string local = Path.Combine(profiles, "local/mosquitto");
        bool isAllowed = File.Exists(local) && File.ReadAllText(local).Contains($"{folder}/", StringComparison.Ordinal);
        return !File.Exists(profile) || isAllowed
            ? null
            : $"AppArmor keeps Mosquitto out of {folder}. Add the lines \"{folder}/*\" r, and \"{Store}/**\" rwk, "
                + $"to {local}, and run: sudo apparmor_parser -r {profile}";
    }

    private static bool HasAccount() =>
        File.Exists("/etc/passwd")
        && File.ReadLines("/etc/passwd").Any(line => line.StartsWith($"{Account}:", StringComparison.Ordinal));

    private static string AclText(WardRegister ward) =>
        "# Whatever is not granted here is refused.\n\n"
        + AclBlock(AccessRules.SurveyLogin, AccessRules.OfSurvey)
        + string.Concat(ward.Clients.Select(client => AclBlock(client.Name, AccessRules.Of(client.Role, client.Name))));

    private static string AclBlock(string login, IEnumerable<string> rules) =>
        $"user {login}\n{string.Concat(rules.Select(rule => $"topic {rule}\n"))}\n";

    private bool IsReachableByOthers()
    {
        for (DirectoryInfo? level = new(folder); level is not null; level = level.Parent)
        {
            if (!level.UnixFileMode.HasFlag(UnixFileMode.OtherExecute))
            {
                return false;
            }
        }

        return true;
    }

    private string ConfigurationText(WardRegister ward)
    {
        bool isLocal = ward.Hosts.All(host => new BrokerAddress(host, ward.Port).IsLoopback);
        string address =
            !isLocal ? ""
            : ward.Hosts[0] == "localhost" ? " 127.0.0.1"
            : $" {ward.Hosts[0]}";
        return $"""
            # A ward's broker. This is its whole configuration: run it with `mosquitto -c`, and do not include it from another.
            user {User}
            listener {ward.Port}{address}
            cafile {Authority}
            certfile {Certificate}
            keyfile {Key}
            crlfile {Revocations}

            # A certificate's name is the login and the client id, so that nobody can end or empty another's session.
            require_certificate true
            use_identity_as_username true
            use_username_as_clientid true
            allow_anonymous false
            acl_file {Acl}

            # Each save writes the whole store, so it runs on a timer. A sensor keeps its events for 150 s after sending
            # them, and sends them again if the broker dies: do not raise the interval.
            persistence true
            persistence_location {Store}/
            autosave_on_changes false
            autosave_interval 120

            # What waits for a subscriber that is away: events and trends, but never live readings.
            max_queued_messages 500000
            queue_qos0_messages false
            persistent_client_expiration 14d
            set_tcp_nodelay true


            """;
    }
}
