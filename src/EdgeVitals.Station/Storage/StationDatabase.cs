using System.Text.Json;
using EdgeVitals.Messages;
using EdgeVitals.Station.Records;
using Microsoft.Data.Sqlite;

namespace EdgeVitals.Station.Storage;

/// <summary>The station's SQLite file. Times are milliseconds since 1970. One caller at a time.</summary>
internal sealed class StationDatabase : IDisposable
{
    public const long SchemaVersion = 1;

    // A place is "SENSOR/BED", "SENSOR/" for a sensor's own entries, or "/" for the station's.
    private const string Schema = $"""
        BEGIN;
        CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL);
        CREATE TABLE places (place INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
        CREATE TABLE minutes (place INTEGER NOT NULL, {MinuteRow.Columns}, PRIMARY KEY (place, time, id)) WITHOUT ROWID;
        CREATE TABLE log (
            seq INTEGER PRIMARY KEY, place INTEGER NOT NULL, time INTEGER NOT NULL, event_id TEXT, entry TEXT NOT NULL);
        CREATE INDEX log_by_time ON log (place, time);
        CREATE UNIQUE INDEX log_by_event ON log (place, event_id);
        PRAGMA user_version = 1;
        COMMIT;
        """;

    private const string Place = "(SELECT place FROM places WHERE name = @0)";

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];
    private long _lastPruned;

    /// <exception cref="SqliteException">It cannot be opened.</exception>
    /// <exception cref="IOException">A later release wrote it.</exception>
    public StationDatabase(string path)
    {
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Pooling = false,
                DefaultTimeout = 1,
            }.ToString()
        );
        try
        {
            // The exclusive lock keeps a second station out, and lets a full disk still be read, since no shared-memory
            // file is needed.
            _connection.Open();
            Run(
                "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; "
                    + "PRAGMA synchronous = FULL; PRAGMA secure_delete = FAST"
            );
            long version = (long)Command("PRAGMA user_version").ExecuteScalar()!;
            if (version > SchemaVersion)
            {
                throw new IOException($"it has format {version}, from a later release");
            }

            if (version == 0)
            {
                Run(Schema);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>All of it, or none. What was stored before, by its id, is left out.</summary>
    public void Write(WriteBatch batch)
    {
        Run("BEGIN");
        try
        {
            Insert(batch);
            Run("COMMIT");
        }
        catch (SqliteException) when (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
        {
            Run("ROLLBACK");
            throw;
        }
    }

    /// <summary>Deletes the old rows of the next few places, so that no write waits long.</summary>
    public void PruneSome(DateTimeOffset before, int places)
    {
        const string Old = "place > @0 AND place <= @1";
        long last = _lastPruned + places;
        foreach (string table in (string[])["minutes", "log"])
        {
            Run(
                $"DELETE FROM {table} WHERE place IN (SELECT place FROM places WHERE {Old}) AND time < @2",
                _lastPruned,
                last,
                before.ToUnixTimeMilliseconds()
            );
        }

        _lastPruned = Command("SELECT max(place) FROM places").ExecuteScalar() is long most && most > last ? last : 0;
    }

    public List<(string Key, string Json)> State(string prefix) =>
        Read(
            row => (row.GetString(0), row.GetString(1)),
            "SELECT key, value FROM state WHERE substr(key, 1, length(@0)) = @0",
            prefix
        );

    public List<Minute> Minutes(string sensor, string bed, DateTimeOffset from, DateTimeOffset to) =>
        Read(
            row => MinuteRow.Read(row, sensor, bed),
            $"SELECT {MinuteRow.Columns} FROM minutes WHERE place = {Place} AND time BETWEEN @1 AND @2",
            NameOf(sensor, bed),
            from.ToUnixTimeMilliseconds(),
            to.ToUnixTimeMilliseconds()
        );

    public List<LogEntry> Log(string? sensor, string? bed, DateTimeOffset from, DateTimeOffset to) =>
        Read(
            EntryOf,
            $"SELECT entry FROM log WHERE place = {Place} AND time BETWEEN @1 AND @2 ORDER BY time, seq",
            NameOf(sensor, bed),
            from.ToUnixTimeMilliseconds(),
            to.ToUnixTimeMilliseconds()
        );

    public List<LogEntry> LatestLog(int count) =>
        Read(EntryOf, "SELECT entry FROM (SELECT * FROM log ORDER BY seq DESC LIMIT @0) ORDER BY seq", count);

    /// <summary>What this connection writes between the backup's steps goes into the copy too.</summary>
    public SQLitePCL.sqlite3_backup BeginBackup(SqliteConnection copy) =>
        SQLitePCL.raw.sqlite3_backup_init(copy.Handle, "main", _connection.Handle, "main")
            is { IsInvalid: false } backup
            ? backup
            : throw new IOException("SQLite cannot begin the copy");

    public void Run(string sql, params object?[] values) => Command(sql, values).ExecuteNonQuery();

    public void Dispose()
    {
        foreach (SqliteCommand command in _prepared.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    private static string NameOf(string? sensor, string? bed) => $"{sensor}/{bed}";

    private static LogEntry EntryOf(SqliteDataReader row) =>
        JsonSerializer.Deserialize<LogEntry>(row.GetString(0), Json.Options)
        ?? throw new JsonException("An entry of the log is null.");

    private void Insert(WriteBatch batch)
    {
        foreach ((string key, object? value) in batch.State)
        {
            Run(
                value is null ? "DELETE FROM state WHERE key = @0" : "REPLACE INTO state VALUES (@0, @1)",
                key,
                Json.Serialize(value)
            );
        }

        foreach (Minute minute in batch.Minutes)
        {
            InsertAt(
                NameOf(minute.Sensor, minute.Bed),
                $"minutes (place, {MinuteRow.Columns})",
                MinuteRow.Values(minute)
            );
        }

        foreach (LogEntry entry in batch.Log)
        {
            string? eventId = entry.What == LogEntry.Alarm ? entry.Event?.Id : null;
            InsertAt(
                NameOf(entry.Sensor, entry.Bed),
                "log (place, time, event_id, entry)",
                entry.Time.ToUnixTimeMilliseconds(),
                eventId,
                Json.Serialize(entry)
            );
        }
    }

    private void InsertAt(string place, string table, params object?[] values)
    {
        Run("INSERT OR IGNORE INTO places (name) VALUES (@0)", place);
        string others = string.Join(", ", Enumerable.Range(1, values.Length).Select(n => $"@{n}"));
        Run($"INSERT OR IGNORE INTO {table} VALUES ({Place}, {others})", [place, .. values]);
    }

    private List<T> Read<T>(Func<SqliteDataReader, T> convert, string sql, params object?[] values)
    {
        using SqliteDataReader rows = Command(sql, values).ExecuteReader();
        List<T> all = [];
        while (rows.Read())
        {
            all.Add(convert(rows));
        }

        return all;
    }

    private SqliteCommand Command(string sql, params object?[] values)
    {
        if (!_prepared.TryGetValue(sql, out SqliteCommand? command))
        {
            _prepared[sql] = command = new SqliteCommand(sql, _connection);
        }

        command.Parameters.Clear();
        foreach ((int i, object? value) in values.Index())
        {
            command.Parameters.AddWithValue($"@{i}", value ?? DBNull.Value);
        }

        return command;
    }
}
