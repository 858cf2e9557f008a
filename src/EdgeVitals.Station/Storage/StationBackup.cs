using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SQLitePCL;

namespace EdgeVitals.Station.Storage;

/// <summary>
/// Keeps a copy of the database that any backup program can take at any moment. The live file is locked, and a plain
/// copy of it would be torn.
/// </summary>
internal sealed partial class StationBackup(
    Settings settings,
    StationStore store,
    TimeProvider time,
    ILogger<StationBackup> log
) : BackgroundService
{
    /// <summary>A megabyte. The store can write between steps, so no alarm waits for longer than one.</summary>
    private const int PagesAtOnce = 256;

    private static readonly TimeSpan StepPause = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMinutes(10);

    public string Path { get; } = System.IO.Path.Combine(settings.StationStateDir, "backup", StationFile.Name);

    /// <summary>Why the last attempt failed, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Replaces the copy, whole or not at all.</summary>
    public async Task TakeAsync(CancellationToken cancellation)
    {
        string partial = Path + ".partial";
        try
        {
            KeepCopyFromBeforeALoss();
            StateFiles.CreatePrivate(partial);
            await File.WriteAllBytesAsync(partial, [], cancellation);
            await CopyAsync(partial, cancellation);
            using (FileStream written = File.OpenWrite(partial))
            {
                written.Flush(flushToDisk: true);
            }

            File.Move(partial, Path, overwrite: true);
            Problem = null;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or SqliteException)
        {
            Problem = problem.Message.TrimEnd('.');
            LogFailed(log, Problem);
        }
        finally
        {
            // On a full disk, the live database needs that room.
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (; settings.BackupHours > 0; await Task.Delay(CheckInterval, stoppingToken))
        {
            // A missing file is dated 1601.
            TimeSpan age = time.GetUtcNow() - File.GetLastWriteTimeUtc(Path);
            if (age.Duration().TotalHours >= settings.BackupHours)
            {
                await TakeAsync(stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "The backup failed: {Cause}")]
    private static partial void LogFailed(ILogger log, string cause);

    /// <summary>The empty database that replaces a damaged one must not overwrite the last good copy.</summary>
    private void KeepCopyFromBeforeALoss()
    {
        string[] damaged = Directory.GetFiles(settings.StationStateDir, $"{StationFile.Name}.damaged-*");
        string? latest = damaged
            .Where(file => !file.EndsWith("-wal", StringComparison.Ordinal))
            .Max(StringComparer.Ordinal);
        string kept = $"{Path}.before-{latest?.Split(".damaged-")[^1]}";
        if (latest is not null && File.Exists(Path) && !File.Exists(kept))
        {
            File.Copy(Path, kept);
        }
    }

    private async Task CopyAsync(string path, CancellationToken cancellation)
    {
        using var copy = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString()
        );
        copy.Open();
        raw.sqlite3_exec(copy.Handle, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
        StationDatabase source = store.WithDatabase(database => database);
        sqlite3_backup backup = store.WithDatabase(database => database.BeginBackup(copy));
        try
        {
            while (!store.WithDatabase(database => Step(backup, isSameFile: database == source)))
            {
                await Task.Delay(StepPause, cancellation);
            }
        }
        finally
        {
            backup.Dispose();
        }
    }

    /// <summary>True when the copy is complete.</summary>
    private static bool Step(sqlite3_backup backup, bool isSameFile) =>
        (isSameFile ? raw.sqlite3_backup_step(backup, PagesAtOnce) : raw.SQLITE_ABORT) switch
        {
            raw.SQLITE_DONE => true,
            raw.SQLITE_OK => false,
            int code => throw new IOException(raw.sqlite3_errstr(code).utf8_to_string()),
        };
}
