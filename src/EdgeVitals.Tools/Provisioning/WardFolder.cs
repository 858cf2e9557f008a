using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>
/// A ward's folder: its CA, its broker's files, and a folder for each client. Every step can be run again.
/// </summary>
internal sealed class WardFolder : IDisposable
{
    private readonly string _folder;
    private readonly DateTimeOffset _now;
    private readonly Action<string> _warn;
    private readonly FileStream _lock;
    private readonly WardAuthority _authority;
    private WardRegister _ward;

    /// <param name="first">What a new ward starts from; null if there must be one already.</param>
    private WardFolder(string folder, WardRegister? first, DateTimeOffset now, Action<string> warn)
    {
        _folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        _now =
            now >= KnownTime.Earliest
                ? now
                : throw new InputException($"this machine's clock says {now:yyyy-MM-dd}: set it first");
        _warn = warn;
        Broker = new MosquittoFiles(_folder);
        bool exists = File.Exists(RegisterPath);
        if (!exists)
        {
            PrepareFolder(isAllowed: first is not null);
        }

        _lock = TakeTurn(Path.Combine(_folder, ".lock"));
        try
        {
            _ward = File.Exists(RegisterPath) ? WardRegister.Read(RegisterPath) : first!;
            string key = Path.Combine(_folder, "ca.key");
            _authority = exists
                ? WardAuthority.Open(Broker.Authority, key, now)
                : WardAuthority.OpenOrCreate(Broker.Authority, key, now);
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    public MosquittoFiles Broker { get; }

    public string Folder => _folder;

    public IReadOnlyList<WardClient> Clients => _ward.Clients;

    public BrokerAddress Address => new(_ward.Hosts[0], _ward.Port, Tls: true);

    private string RegisterPath => Path.Combine(_folder, WardRegister.FileName);

    /// <summary>Makes a ward, or gives one another host or port, or renews its broker's certificate.</summary>
    /// <exception cref="InputException">The host or the folder will not do.</exception>
    public static WardFolder Init(
        string folder,
        string host,
        int? port,
        DateTimeOffset now,
        Action<string> warn,
        bool renew = false
    )
    {
        host = host.ToLowerInvariant().Trim('[', ']').TrimEnd('.');
        if (Uri.CheckHostName(host) == UriHostNameType.Unknown || !System.Text.Ascii.IsValid(host))
        {
            throw new InputException(
                "--host is the broker's name or address alone, such as ward3.example.org; "
                    + $"not {SettingsProblems.Quote(host)}"
            );
        }

        var first = new WardRegister(WardRegister.CurrentVersion, [host], port ?? WardRegister.DefaultPort, [], []);
        var ward = new WardFolder(folder, first, now, warn);
        try
        {
            ward.Move(host, port ?? ward._ward.Port, renew);
            return ward;
        }
        catch
        {
            ward.Dispose();
            throw;
        }
    }

    /// <exception cref="InputException">The folder holds no ward.</exception>
    public static WardFolder Open(string folder, DateTimeOffset now, Action<string> warn) =>
        new(folder, null, now, warn);

    public string FolderOf(string client) => Path.Combine(_folder, "clients", client);

    /// <summary>A client that exists keeps its key and its settings.</summary>
    /// <returns>
    /// Whether it got a certificate: it was new, its old one was near its end, or a renewal was asked for.
    /// </returns>
    public bool Add(ClientRole role, string name, SensorChoices choices, bool renew = false)
    {
        WardRegister.CheckName(name, "a client's name");
        WardClient client = _ward.Find(name) ?? new WardClient(name, role, []);
        if (client.Name != name || client.Role != role)
        {
            throw new InputException(
                $"the ward has a {Json.Name(client.Role).Replace('_', '-')} named {client.Name}: "
                    + "choose another name, or remove that first"
            );
        }

        string folder = FolderOf(name),
            path = Path.Combine(folder, "client.pem"),
            key = Path.Combine(folder, "client.key");
        WardFiles.CreatePrivateFolder(folder);
        using X509Certificate2? existing = WardAuthority.Existing(path, key);
        bool isValid = existing is not null && client.Serials.Contains(existing.SerialNumber) && !IsDue(existing);
        using X509Certificate2? issued = isValid && !renew ? null : _authority.IssueForClient(name, key);

        // The register comes first, so that no certificate can exist that a removal would miss.
        client = issued is null ? client : client with { Serials = [.. client.Serials, issued.SerialNumber] };
        Save(
            _ward with
            {
                Clients =
                [
                    .. _ward
                        .Clients.Where(other => other.Name != name)
                        .Append(client)
                        .OrderBy(one => one.Name, StringComparer.Ordinal),
                ],
            }
        );
        if (issued is not null)
        {
            WardFiles.Write(path, issued.ExportCertificatePem() + "\n");
        }

        WardFiles.Write(Path.Combine(folder, "ca.pem"), _authority.Root.ExportCertificatePem() + "\n");
        WriteSettings(client, choices);
        return issued is not null;
    }

    /// <summary>
    /// Revokes its certificates and deletes its key. Its settings stay, for the box that replaces it.
    /// </summary>
    /// <returns>False if it had been removed before.</returns>
    public bool Remove(string name)
    {
        WardRegister.CheckName(name, "a client's name");
        if (_ward.Find(name) is not { } client)
        {
            Save(_ward);
            return Directory.Exists(FolderOf(name))
                ? false
                : throw new InputException(
                    $"the ward has no client named {name}; it has: "
                        + $"{string.Join(", ", _ward.Clients.Select(one => one.Name))}"
                );
        }

        Save(
            _ward with
            {
                Clients = [.. _ward.Clients.Where(other => other != client)],
                Revoked = [.. _ward.Revoked, .. client.Serials],
            }
        );
        WardFiles.CreatePrivateFolder(FolderOf(client.Name));
        File.Delete(Path.Combine(FolderOf(client.Name), "client.key"));
        File.Delete(Path.Combine(FolderOf(client.Name), "client.pem"));
        return true;
    }

    /// <summary>Every certificate's end, with the command that renews it.</summary>
    public IEnumerable<(CertificateExpiry Expiry, string Remedy)> Certificates()
    {
        yield return (CertificateExpiry.Of("the CA's certificate", _authority.Root), "make a new ward");
        IEnumerable<(string Whose, string Path, string Remedy)> leaves = _ward
            .Clients.Select(client => (Role: Json.Name(client.Role).Replace('_', '-'), client.Name))
            .Select(client =>
                (
                    $"{client.Role} {client.Name}",
                    Path.Combine(FolderOf(client.Name), "client"),
                    $"add {_folder} {client.Role} {client.Name}"
                )
            )
            .Prepend(("the broker", Path.Combine(_folder, "broker"), $"init {_folder} --host {_ward.Hosts[0]}"));
        foreach ((string whose, string path, string remedy) in leaves)
        {
            using X509Certificate2? certificate = File.Exists(path + ".pem")
                ? PemFiles.ReadAll(path + ".pem", whose)[0]
                : null;
            if (certificate is not null)
            {
                yield return (
                    CertificateExpiry.Of($"the certificate of {whose}", certificate),
                    $"run `edgevitals ward {remedy}`"
                );
            }
        }
    }

    /// <summary>Null if the client's certificate is missing or damaged.</summary>
    public CertificateExpiry? ExpiryOf(WardClient client)
    {
        string files = Path.Combine(FolderOf(client.Name), "client");
        try
        {
            using X509Certificate2 certificate = PemFiles.ReadAll(files + ".pem", client.Name)[0];
            return CertificateExpiry.Of(client.Name, certificate);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Writes a login for <see cref="WardSurvey"/> into a private folder.</summary>
    public MqttSettings IssueForSurvey(string folder)
    {
        if (!Broker.AllowsSurvey)
        {
            Save(_ward);
        }

        var login = new MqttSettings
        {
            CaFile = Broker.Authority,
            CertFile = Path.Combine(folder, "client.pem"),
            KeyFile = Path.Combine(folder, "client.key"),
        };
        using X509Certificate2 issued = _authority.IssueBriefly(AccessRules.SurveyLogin, login.KeyFile);
        WardFiles.Write(login.CertFile, issued.ExportCertificatePem() + "\n");
        return login;
    }

    public void Dispose()
    {
        _authority.Dispose();
        _lock.Dispose();
    }

    /// <summary>Two commands at once would each write the register without the other's client.</summary>
    private static FileStream TakeTurn(string path)
    {
        for (int tries = 0; ; tries++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (tries < 300 && File.Exists(path))
            {
                Thread.Sleep(100);
            }
        }
    }

    private void PrepareFolder(bool isAllowed)
    {
        if (!isAllowed)
        {
            throw new InputException($"{_folder} holds no ward: make one with `edgevitals ward init`");
        }

        if (_folder.Any(char.IsControl) || _folder != _folder.Trim())
        {
            throw new InputException("the folder's name cannot be written in Mosquitto's configuration");
        }

        if (
            File.Exists(Broker.Configuration)
            || (File.Exists(Broker.Authority) && !File.Exists(Path.Combine(_folder, ".lock")))
        )
        {
            throw new InputException(
                $"{_folder} holds a broker's files but no {WardRegister.FileName}: choose an empty folder"
            );
        }

        Directory.CreateDirectory(_folder);
    }

    private bool IsDue(X509Certificate2 certificate) => CertificateExpiry.Of("", certificate).IsDue(_now);

    private void Move(string host, int port, bool renew)
    {
        if (_ward.Clients.Count > 0 && (host != _ward.Hosts[0] || port != _ward.Port))
        {
            _warn(
                $"the settings of the clients that exist still name {Address}: "
                    + "change mqtt.url in them when that stops working"
            );
        }

        string[] hosts = [.. _ward.Hosts.Prepend(host).Distinct()];
        using X509Certificate2? existing = WardAuthority.Existing(Broker.Certificate, Broker.Key);
        if (renew || existing is null || IsDue(existing) || !hosts.All(name => existing.MatchesHostname(name)))
        {
            using X509Certificate2 issued = _authority.IssueForBroker(hosts, Broker.Key);
            WardFiles.Write(Broker.Certificate, issued.ExportCertificatePem() + "\n");
        }

        Save(_ward with { Hosts = hosts, Port = port });
    }

    private void WriteSettings(WardClient client, SensorChoices choices)
    {
        if (ClientSettingsFile.NameFor(client.Role) is not { } name)
        {
            return;
        }

        string path = Path.Combine(FolderOf(client.Name), name);
        if (!File.Exists(path))
        {
            WardFiles.Write(path, ClientSettingsFile.Text(_ward, client.Role, client.Name, choices));
        }
        else if (choices != new SensorChoices())
        {
            _warn($"{path} exists and is kept as it is: set the camera and the bed there");
        }
    }

    private void Save(WardRegister ward)
    {
        _ward = ward;
        WardFiles.Write(RegisterPath, ward.ToJson());
        foreach (string copy in Broker.Write(ward, _authority.RevocationList(ward.Revoked)))
        {
            _warn(
                "lines that `ward` writes had been edited; "
                    + $"the edited file is kept as {copy}. Put your own lines below the last comment"
            );
        }
    }
}
