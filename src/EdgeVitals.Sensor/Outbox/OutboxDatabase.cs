using Microsoft.Data.Sqlite;

namespace EdgeVitals.Sensor.Outbox;

/// <summary>The SQLite file: unsent messages, and what must survive a restart. One caller at a time.</summary>
internal sealed class OutboxDatabase : IDisposable
{
    public const int SchemaVersion = 1;

    // AUTOINCREMENT, because a number that was sent must never name another message.
    private const string Schema = """
        BEGIN;
        CREATE TABLE messages (
            seq INTEGER PRIMARY KEY AUTOINCREMENT, routine INTEGER NOT NULL, topic TEXT NOT NULL, payload TEXT NOT NULL);
        CREATE INDEX sending_order ON messages (routine, seq);
        CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL);
        PRAGMA user_version = 1;
        COMMIT;
        """;

    private readonly SqliteConnection _connection;

    /// <summary>
    /// The last row that the broker has taken on each topic. Rows up to it are deleted with the next write.
    /// </summary>
    private readonly Dictionary<(string Topic, bool IsEvent), long> _sent = [];
    private long _events,
        _routine,
        _sentCount;

    /// <exception cref="InvalidDataException">
    /// The file is damaged, or is not one that this release can read.
    /// </exception>
    /// <exception cref="SqliteException">It cannot be opened.</exception>
    public OutboxDatabase(string path)
    {
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Pooling = false,
                DefaultTimeout = 2,
            }.ToString()
        );
        try
        {
            // The exclusive lock keeps a second daemon out, and lets a full disk still be read, since no shared-memory
            // file is needed.
            _connection.Open();
            Execute(
                "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; "
                    + "PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 200"
            );
            Execute("PRAGMA cache_size = -512; PRAGMA secure_delete = FAST");
            CheckOrCreate();
            _events = (long)Scalar("SELECT count(*) FROM messages WHERE routine = 0");
            _routine = (long)Scalar("SELECT count(*) FROM messages WHERE routine = 1");
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    public long Depth => Math.Max(0, _events + _routine - _sentCount);

    public bool HasSentRows => _sent.Count > 0;

    public Dictionary<string, string> ReadState()
    {
        using SqliteCommand command = Command("SELECT key, value FROM state");
        using SqliteDataReader rows = command.ExecuteReader();
        Dictionary<string, string> state = [];
        while (rows.Read())
        {
            state[rows.GetString(0)] = rows.GetString(1);
        }

        return state;
    }

    /// <summary>Unsent messages in the order of sending: events first, each kind oldest first.</summary>
    public IEnumerable<OutboxMessage> Unsent()
    {
        using SqliteCommand command = Command(
            "SELECT seq, routine, topic, payload FROM messages ORDER BY routine, seq"
        );
        using SqliteDataReader rows = command.ExecuteReader();
        while (rows.Read())
        {
            long seq = rows.GetInt64(0);
            bool isEvent = !rows.GetBoolean(1);
            string topic = rows.GetString(2);
            if (seq > _sent.GetValueOrDefault((topic, isEvent)))
            {
                yield return new OutboxMessage(topic, rows.GetString(3), isEvent) { Row = (this, seq) };
            }
        }
    }

    public string? LatestTopic() => Scalar("SELECT topic FROM messages ORDER BY seq DESC LIMIT 1") as string;

    public void MarkSent(OutboxMessage message)
    {
        _sent[(message.Topic, message.IsEvent)] = message.Row!.Value.Seq;
        _sentCount++;
    }

    /// <summary>
    /// In one transaction: deletes what was sent, stores the batch, and sheds what is then over the capacity.
    /// </summary>
    public Shed Write(OutboxBatch batch, OutboxCapacity capacity)
    {
        using SqliteTransaction transaction = _connection.BeginTransaction();
        long events = _events + batch.Messages.Count(m => m.IsEvent),
            routine = _routine + batch.Messages.Count(m => !m.IsEvent);
        foreach (((string topic, bool isEvent), long seq) in _sent)
        {
            (isEvent ? ref events : ref routine) -= Execute(
                "DELETE FROM messages WHERE routine = $0 AND seq <= $1 AND topic = $2",
                !isEvent,
                seq,
                topic
            );
        }

        long[] seqs =
        [
            .. batch.Messages.Select(m =>
                (long)Scalar(
                    "INSERT INTO messages VALUES (NULL, $0, $1, $2) RETURNING seq",
                    !m.IsEvent,
                    m.Topic,
                    m.Payload
                )
            ),
        ];
        foreach ((string key, string? value) in batch.State)
        {
            _ = value is null
                ? Execute("DELETE FROM state WHERE key = $0", key)
                : Execute("REPLACE INTO state VALUES ($0, $1)", key, value);
        }

        Shed shed = capacity.Excess(events, routine);
        const string DeleteOldest =
            "DELETE FROM messages WHERE seq IN (SELECT seq FROM messages WHERE routine = $0 ORDER BY seq LIMIT $1)";
        Execute(DeleteOldest, true, shed.Routine);
        Execute(DeleteOldest, false, shed.Events);
        transaction.Commit();

        _events = events - shed.Events;
        _routine = routine - shed.Routine;
        _sentCount = 0;
        _sent.Clear();
        foreach ((OutboxMessage message, long seq) in batch.Messages.Zip(seqs))
        {
            message.Row = (this, seq);
        }

        return shed;
    }

    public int Execute(string sql, params object[] values)
    {
        using SqliteCommand command = Command(sql, values);
        return command.ExecuteNonQuery();
    }

    public void Dispose() => _connection.Dispose();

    private void CheckOrCreate()
    {
        long version = (long)Scalar("PRAGMA user_version");
        if (version == 0 && (long)Scalar("SELECT count(*) FROM sqlite_schema") == 0)
        {
            Execute(Schema);
        }
        else if (version != SchemaVersion)
        {
            throw new InvalidDataException(
                $"its schema version is {version}, and this release reads version {SchemaVersion}"
            );
        }
        else if (Scalar("PRAGMA quick_check(1)") is not "ok")
        {
            throw new InvalidDataException("it failed SQLite's integrity check");
        }
    }

    private object Scalar(string sql, params object[] values)
    {
        using SqliteCommand command = Command(sql, values);
        return command.ExecuteScalar()!;
    }

    private SqliteCommand Command(string sql, params object[] values)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i}", value)));
        return command;
    }
}
