using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using SQLitePCL;

namespace EdgeVitals.Hosting.Services;

/// <summary>
/// Keeps a SQLite database open through the disk's faults. It reports each fault once, sets a damaged file aside, and
/// starts a new one. One caller at a time, but any thread may read the properties.
/// </summary>
internal abstract partial class DatabaseFile<T>(string path, TimeProvider time, ILogger log) : IDisposable
    where T : class, IDisposable
{
    private bool _hasLooked;

    /// <summary>Null while it is not open.</summary>
    public T? Database { get; private set; }

    /// <summary>Why the disk cannot be used, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>How many damaged files were set aside since the start.</summary>
    public int DamagedFiles { get; private set; }

    /// <summary>Where the last of those was put, or null.</summary>
    public string? SetAsideAs { get; private set; }

    /// <summary>What a fault means for the user, to follow its cause in the log.</summary>
    protected abstract string Consequence { get; }

    /// <summary>Runs some work on the database, opening it if need be. False if the disk or the file failed.</summary>
    public bool Try(Action<T> work)
    {
        try
        {
            return TryOrSetAside(work);
        }
        catch (Exception fault) when (fault is SqliteException or IOException or UnauthorizedAccessException)
        {
            string cause = CauseOf(fault);
            if (Problem is null)
            {
                LogFault(log, path, cause.TrimEnd('.'), Consequence);
            }

            Problem = cause;
            return false;
        }
    }

    /// <summary>Only a write ends a fault, since a full disk can still be read.</summary>
    public void NoteWritten()
    {
        if (Problem is not null)
        {
            Problem = null;
            LogRecovered(log, path);
        }
    }

    public void Dispose()
    {
        Database?.Dispose();
        Database = null;
    }

    protected abstract T Open(string path);

    /// <summary>Whether this shows that the contents are damaged, though SQLite found the file sound.</summary>
    protected abstract bool IsDamage(Exception problem);

    protected virtual string CauseOf(Exception fault) => fault.Message;

    [LoggerMessage(LogLevel.Error, "Cannot store in {Path}: {Cause}. {Consequence}")]
    private static partial void LogFault(ILogger log, string path, string cause, string consequence);

    [LoggerMessage(LogLevel.Information, "Storing in {Path} works again")]
    private static partial void LogRecovered(ILogger log, string path);

    [LoggerMessage(
        LogLevel.Error,
        "The database is damaged ({Cause}). It is kept as {Path}, and a new one takes its place"
    )]
    private static partial void LogDamaged(ILogger log, string cause, string path);

    private bool TryOrSetAside(Action<T> work)
    {
        try
        {
            if (Database is null)
            {
                SetAsideIfEmptied();
                StateFiles.CreatePrivate(path);
                Database = Open(path);
            }

            work(Database);
            return true;
        }
        catch (Exception damage)
            when (damage is SqliteException { SqliteErrorCode: raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB }
                || IsDamage(damage)
            )
        {
            SetAside(damage.Message);
            return false;
        }
    }

    /// <summary>
    /// SQLite takes an empty file for a new database. One that is there at the start has lost its contents, as after
    /// a power cut. Later on it may be our own, on a full disk.
    /// </summary>
    private void SetAsideIfEmptied()
    {
        bool isFirstLook = !_hasLooked;
        _hasLooked = true;
        if (isFirstLook && new FileInfo(path) is { Exists: true, Length: 0 })
        {
            SetAside("it is 0 bytes long");
        }
    }

    private void SetAside(string cause)
    {
        Dispose();
        SetAsideAs = StateFiles.SetAside(path, time.GetUtcNow());
        DamagedFiles++;
        LogDamaged(log, cause, SetAsideAs);
    }
}
