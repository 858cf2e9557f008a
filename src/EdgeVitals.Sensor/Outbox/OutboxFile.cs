using EdgeVitals.Core;
using EdgeVitals.Hosting.Services;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Outbox;

/// <summary>
/// Keeps a database open through the disk's faults: reports them, sets a damaged file or another sensor's aside, and
/// starts a new one. One caller at a time.
/// </summary>
internal sealed partial class OutboxFile(string folder, string sensor, TimeProvider time, ILogger log) : IDisposable
{
    public const string Name = "edgevitals.db";
    private const int SqlError = 1,
        Busy = 5,
        Corrupt = 11,
        NotADatabase = 26;

    private readonly string _path = Path.Combine(folder, Name);
    private bool _everTried;

    public OutboxDatabase? Database { get; private set; }

    /// <summary>Why the disk cannot be used, or null.</summary>
    public string? Problem { get; private set; }

    public int DamagedFiles { get; private set; }

    public bool WasAnothers { get; private set; }

    /// <summary>Runs some work on the database, opening it if need be. False if the disk or the file failed.</summary>
    /// <exception cref="InputException">At the first use, another daemon holds the file.</exception>
    public bool Try(Action<OutboxDatabase> work)
    {
        bool first = !_everTried;
        _everTried = true;
        try
        {
            try
            {
                work(Database ??= Open());
                return true;
            }
            catch (Exception damage)
                when (damage is InvalidDataException or SqliteException { SqliteErrorCode: Corrupt or NotADatabase }
                    || (
                        damage is SqliteException { SqliteErrorCode: SqlError }
                        && damage.Message.Contains("no such", StringComparison.Ordinal)
                    )
                )
            {
                SetAside(damage.Message);
                return false;
            }
        }
        catch (SqliteException held) when (held.SqliteErrorCode == Busy && first)
        {
            throw new InputException(
                $"state_dir: another edgevitals is using {folder}; each needs a folder of its own",
                held
            );
        }
        catch (Exception fault) when (fault is SqliteException or IOException or UnauthorizedAccessException)
        {
            if (Problem is null)
            {
                LogFault(log, _path, fault.Message);
            }

            Problem = fault.Message;
            return false;
        }
    }

    public void NoteWritten()
    {
        if (Problem is not null)
        {
            Problem = null;
            LogRecovered(log, _path);
        }
    }

    public void Dispose()
    {
        Database?.Dispose();
        Database = null;
    }

    [LoggerMessage(
        LogLevel.Error,
        "Cannot store in {Path}: {Cause} Publishing goes on, "
            + "but unsent events and standing alarms will not survive a restart"
    )]
    private static partial void LogFault(ILogger log, string path, string cause);

    [LoggerMessage(LogLevel.Information, "Storing in {Path} works again")]
    private static partial void LogRecovered(ILogger log, string path);

    [LoggerMessage(
        LogLevel.Error,
        "The database is damaged ({Cause}). It is kept as {Path}, and a new one takes its place"
    )]
    private static partial void LogDamaged(ILogger log, string cause, string path);

    [LoggerMessage(
        LogLevel.Warning,
        "The stored state belongs to sensor {Owner}, and this is {Sensor}. "
            + "It is set aside whole as {Path}: no patient is admitted here"
    )]
    private static partial void LogAnothers(ILogger log, string owner, string sensor, string path);

    private OutboxDatabase Open()
    {
        StateFiles.CreatePrivate(_path);
        var database = new OutboxDatabase(_path);
        string? owner;
        try
        {
            owner = StateOwner.Of(database, sensor);
        }
        catch
        {
            database.Dispose();
            throw;
        }

        if (owner is null || owner == sensor)
        {
            return database;
        }

        database.Dispose();
        string kept = StateFiles.SetAside(_path, time.GetUtcNow(), "other-sensor");
        WasAnothers = true;
        LogAnothers(log, owner, sensor, kept);
        return Open();
    }

    private void SetAside(string cause)
    {
        Dispose();
        string kept = StateFiles.SetAside(_path, time.GetUtcNow());
        DamagedFiles++;
        LogDamaged(log, cause, kept);
    }
}
