using System.Text.Json;
using EdgeVitals.Hosting.Services;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Station.Storage;

/// <summary>
/// Keeps the database open through the disk's faults, and sets a damaged one aside. One caller at a time.
/// </summary>
internal sealed partial class StationFile(string folder, TimeProvider time, ILogger log) : IDisposable
{
    public const string Name = "station.db";
    private const int Busy = 5,
        Corrupt = 11,
        Full = 13,
        NotADatabase = 26;

    private readonly string _path = Path.Combine(folder, Name);
    private StationDatabase? _database;

    /// <summary>Why the disk cannot be used, or null. Any thread may read it.</summary>
    public string? Problem { get; private set; }

    /// <summary>Where a damaged database was put since the start, or null.</summary>
    public string? SetAsideAs { get; private set; }

    public bool IsOpen => _database is not null;

    /// <summary>False if the disk or the file failed.</summary>
    public bool Try(Action<StationDatabase> work)
    {
        try
        {
            try
            {
                work(_database ??= Open());
                return true;
            }
            catch (Exception damage)
                when (damage is JsonException or SqliteException { SqliteErrorCode: Corrupt or NotADatabase })
            {
                Dispose();
                SetAsideAs = StateFiles.SetAside(_path, time.GetUtcNow());
                LogDamaged(log, damage.Message, SetAsideAs);
                return false;
            }
        }
        catch (Exception fault) when (fault is SqliteException or IOException or UnauthorizedAccessException)
        {
            Report(fault);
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
        _database?.Dispose();
        _database = null;
    }

    [LoggerMessage(
        LogLevel.Error,
        "Cannot store in {Path}: {Cause}. The station goes on from memory, and a restart will lose what happens now"
    )]
    private static partial void LogFault(ILogger log, string path, string cause);

    [LoggerMessage(LogLevel.Information, "Storing in {Path} works again")]
    private static partial void LogRecovered(ILogger log, string path);

    [LoggerMessage(
        LogLevel.Error,
        "The database is damaged ({Cause}). It is kept as {Path}, and a new one takes its place"
    )]
    private static partial void LogDamaged(ILogger log, string cause, string path);

    private StationDatabase Open()
    {
        StateFiles.CreatePrivate(_path);
        return new StationDatabase(_path);
    }

    private void Report(Exception fault)
    {
        string cause = fault switch
        {
            SqliteException { SqliteErrorCode: Busy } => "another station is using this state_dir",
            SqliteException { SqliteErrorCode: Full } => "the disk is full",
            _ => fault.Message.TrimEnd('.'),
        };
        if (Problem is null)
        {
            LogFault(log, _path, cause);
        }

        Problem = cause;
    }
}
