using EdgeVitals.Core;
using EdgeVitals.Hosting.Services;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using SQLitePCL;

namespace EdgeVitals.Sensor.Outbox;

/// <summary>The sensor's database. One that belongs to another sensor is set aside, as a damaged one is.</summary>
internal sealed partial class OutboxFile(string folder, string sensor, TimeProvider time, ILogger log)
    : DatabaseFile<OutboxDatabase>(Path.Combine(folder, Name), time, log)
{
    public const string Name = "edgevitals.db";

    private readonly TimeProvider _time = time;
    private readonly ILogger _log = log;

    public bool WasAnothers { get; private set; }

    protected override string Consequence =>
        "Publishing goes on, but unsent events and standing alarms will not survive a restart";

    /// <exception cref="InputException">At the first use, another daemon holds the file.</exception>
    protected override OutboxDatabase Open(string path)
    {
        bool isFirstUse = Problem is null && DamagedFiles == 0;
        OutboxDatabase? database = null;
        string? owner;
        try
        {
            database = new OutboxDatabase(path);
            owner = StateOwner.Of(database, sensor);
        }
        catch (SqliteException held) when (held.SqliteErrorCode == raw.SQLITE_BUSY && database is null && isFirstUse)
        {
            throw new InputException(
                $"state_dir: another edgevitals is using {Path.GetDirectoryName(path)}; each needs a folder of its own",
                held
            );
        }
        catch
        {
            database?.Dispose();
            throw;
        }

        if (owner is null || owner == sensor)
        {
            return database;
        }

        database.Dispose();
        string kept = StateFiles.SetAside(path, _time.GetUtcNow(), "other-sensor");
        WasAnothers = true;
        LogAnothers(_log, owner, sensor, kept);
        StateFiles.CreatePrivate(path);
        return new OutboxDatabase(path);
    }

    /// <summary>SQLite has no code of its own for a missing table or column.</summary>
    protected override bool IsDamage(Exception problem) =>
        problem is InvalidDataException
        || (
            problem is SqliteException { SqliteErrorCode: raw.SQLITE_ERROR }
            && problem.Message.Contains("no such", StringComparison.Ordinal)
        );

    [LoggerMessage(
        LogLevel.Warning,
        "The stored state belongs to sensor {Owner}, and this is {Sensor}. "
            + "It is set aside whole as {Path}: no patient is admitted here"
    )]
    private static partial void LogAnothers(ILogger log, string owner, string sensor, string path);
}
