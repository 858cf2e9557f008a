using System.Diagnostics;
using System.Text.Json;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

namespace EdgeVitals.Station.Accounts;

internal sealed record Account(string Name, string PasswordHash)
{
    /// <summary>PBKDF2 with HMAC-SHA512, at the cost that OWASP advises for it.</summary>
    private static readonly PasswordHasher<string> Hasher = new(
        Options.Create(new PasswordHasherOptions { IterationCount = 220_000 })
    );

    public static Account Create(string name, string password) => new(name, Hasher.HashPassword("", password));

    public bool IsNamed(string name) => string.Equals(Name, name.Trim(), StringComparison.OrdinalIgnoreCase);

    public bool Has(string password) =>
        Hasher.VerifyHashedPassword("", PasswordHash, password) != PasswordVerificationResult.Failed;
}

/// <summary>
/// The station's accounts. They lie beside its database and not in it, so that they can be changed while it runs.
/// </summary>
internal sealed class AccountFile(Settings settings)
{
    public const int MaxNameLength = 64,
        MinPasswordLength = 8,
        MaxPasswordLength = 256,
        MaxAccounts = 500;
    private const int Version = 1;

    public string Path { get; } = System.IO.Path.Combine(settings.StationStateDir, "accounts.json");

    /// <exception cref="InputException">The file is there, and cannot be read.</exception>
    public IReadOnlyList<Account> Read()
    {
        try
        {
            Stored? stored = File.Exists(Path)
                ? JsonSerializer.Deserialize<Stored>(SmallTextFile.Read(Path, "accounts"), Json.Options)
                : new Stored(Version, []);
            return
                stored is { Version: Version, Accounts: { } accounts }
                && accounts.All(account => account is { Name: not null, PasswordHash: not null })
                ? accounts
                : throw new JsonException();
        }
        catch (JsonException problem)
        {
            throw new InputException(
                $"accounts: {Path} is damaged, or from a later release: remove it, and add the users again",
                problem
            );
        }
    }

    /// <summary>True if the name is new; otherwise its password is replaced.</summary>
    /// <exception cref="InputException">The name or the password will not do.</exception>
    public bool Add(string name, Func<string> askPassword)
    {
        name = name.Trim();
        if (name.Length is 0 or > MaxNameLength || name.Any(char.IsControl))
        {
            throw new InputException($"a name must have 1 to {MaxNameLength} characters, and no control characters");
        }

        string password = askPassword();
        if (password.Length is < MinPasswordLength or > MaxPasswordLength)
        {
            throw new InputException($"a password must have {MinPasswordLength} to {MaxPasswordLength} characters");
        }

        var added = Account.Create(name, password);
        IReadOnlyList<Account> before = Read();
        Account[] after = [.. before.Where(account => !account.IsNamed(name)), added];
        Write(
            after.Length <= MaxAccounts
                ? after
                : throw new InputException($"a station takes at most {MaxAccounts} accounts")
        );
        return after.Length > before.Count;
    }

    /// <summary>Gives how many are left.</summary>
    /// <exception cref="InputException">There is no such account.</exception>
    public int Remove(string name)
    {
        IReadOnlyList<Account> before = Read();
        Account[] after = [.. before.Where(account => !account.IsNamed(name))];
        Write(
            after.Length < before.Count
                ? after
                : throw new InputException($"{Path} has no user {SettingsProblems.Quote(name)}")
        );
        return after.Length;
    }

    private void Write(Account[] accounts)
    {
        string next = $"{Path}.{Environment.ProcessId}";
        StateFiles.CreatePrivate(next);
        using (var file = new FileStream(next, FileMode.Truncate))
        {
            JsonSerializer.Serialize(file, new Stored(Version, accounts), Json.Options);
            file.Flush(flushToDisk: true);
        }

        // Under sudo, the file must still belong to the service's user. .NET has no call for that.
        if (Environment.IsPrivilegedProcess)
        {
            using var chown = Process.Start("chown", [$"--reference={settings.StationStateDir}", "--", next]);
            chown.WaitForExit();
        }

        File.Move(next, Path, overwrite: true);
    }

    private sealed record Stored(int Version, IReadOnlyList<Account> Accounts);
}
