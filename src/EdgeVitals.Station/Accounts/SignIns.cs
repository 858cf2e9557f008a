using System.Security.Cryptography;
using EdgeVitals.Core;

namespace EdgeVitals.Station.Accounts;

/// <summary>The outcome of an attempt: a session, or why there is none.</summary>
internal sealed record SignInResult(string? Session, string? Refusal = null, bool IsTooSoon = false);

/// <summary>
/// Who is signed in, and how often each name was guessed at. Both end with the process. Any thread may call it.
/// </summary>
internal sealed class SignIns(AccountFile file, TimeProvider time) : IDisposable
{
    /// <summary>A shift, with its handover.</summary>
    public static readonly TimeSpan SessionLife = TimeSpan.FromHours(13);

    /// <summary>
    /// After these, each failure doubles the wait. Its bound is low, because the name's owner waits too, perhaps with
    /// an alarm sounding.
    /// </summary>
    public const int FreeFailures = 3,
        LongestWaitSeconds = 60;

    private const int MaxRemembered = 2000;

    /// <summary>
    /// Checked for a name that has no account, so that the time of the answer does not tell which names have one.
    /// </summary>
    private static readonly Lazy<Account> Decoy = new(() => Account.Create("", RandomNumberGenerator.GetHexString(32)));

    private readonly Lock _lock = new();

    /// <summary>One hash at a time, so that guesses cannot take the cores from the alarms.</summary>
    private readonly SemaphoreSlim _hashing = new(1);
    private readonly OrderedDictionary<string, (Account Account, long Began)> _sessions = [];
    private readonly OrderedDictionary<string, (int Count, long Latest)> _failures = new(
        StringComparer.OrdinalIgnoreCase
    );
    private IReadOnlyList<Account> _accounts = [];
    private (DateTime Written, long Length)? _readAt;

    /// <summary>Why the accounts cannot be read, or null. Nobody can act until they can.</summary>
    public string? Problem { get; private set; }

    public bool HasAccounts => Accounts().Count > 0 || Problem is not null;

    public async Task<SignInResult> SignInAsync(string name, string password, CancellationToken cancellation)
    {
        name = name.Trim();
        await _hashing.WaitAsync(cancellation);
        try
        {
            (int count, long latest) = _failures.GetValueOrDefault(name);
            double wait =
                count < FreeFailures
                    ? 0
                    : Math.Min(LongestWaitSeconds, Math.Pow(2, count - FreeFailures + 1))
                        - time.GetElapsedTime(latest).TotalSeconds;
            if (wait > 0)
            {
                return new SignInResult(
                    null,
                    $"Too many wrong passwords. Wait {Math.Ceiling(wait)} s.",
                    IsTooSoon: true
                );
            }

            _failures.Remove(name);
            Account? account = Accounts().FirstOrDefault(one => one.IsNamed(name));
            if (!(account ?? Decoy.Value).Has(password) || account is null)
            {
                Remember(_failures, name, (count + 1, time.GetTimestamp()));
                return new SignInResult(null, "Wrong name or password.");
            }

            string session = RandomNumberGenerator.GetHexString(48);
            lock (_lock)
            {
                Remember(_sessions, session, (account, time.GetTimestamp()));
            }

            return new SignInResult(session);
        }
        finally
        {
            _hashing.Release();
        }
    }

    /// <summary>Null also once the account is removed, or has a new password.</summary>
    public string? UserOf(string? session)
    {
        lock (_lock)
        {
            bool isKnown = _sessions.TryGetValue(session ?? "", out (Account Account, long Began) found);
            return isKnown && time.GetElapsedTime(found.Began) < SessionLife && Accounts().Contains(found.Account)
                ? found.Account.Name
                : null;
        }
    }

    public void SignOut(string? session)
    {
        lock (_lock)
        {
            _sessions.Remove(session ?? "");
        }
    }

    public void Dispose() => _hashing.Dispose();

    private static void Remember<T>(OrderedDictionary<string, T> latest, string key, T value)
    {
        latest[key] = value;
        if (latest.Count > MaxRemembered)
        {
            latest.RemoveAt(0);
        }
    }

    private IReadOnlyList<Account> Accounts()
    {
        var onDisk = new FileInfo(file.Path);
        (DateTime, long) stamp = onDisk.Exists ? (onDisk.LastWriteTimeUtc, onDisk.Length) : default;
        lock (_lock)
        {
            if (stamp != _readAt)
            {
                try
                {
                    _accounts = file.Read();
                    _readAt = stamp;
                    Problem = null;
                }
                catch (InputException problem)
                {
                    _accounts = [];
                    _readAt = null;
                    Problem = problem.Message;
                }
            }

            return _accounts;
        }
    }
}
