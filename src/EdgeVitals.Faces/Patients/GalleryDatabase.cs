using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using Microsoft.Data.Sqlite;

namespace EdgeVitals.Faces.Patients;

/// <summary>
/// One transaction on faces.db. The daemon and the command line may both have the file open, and wait for each other.
/// </summary>
internal sealed class GalleryDatabase : IDisposable
{
    private const long Version = 1;
    private const int WaitSeconds = 10;
    private const string Schema = """
        CREATE TABLE patients (patient TEXT PRIMARY KEY, print BLOB NOT NULL, expires INTEGER NOT NULL);
        CREATE TABLE examinations (
            seq INTEGER PRIMARY KEY, patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE, record TEXT NOT NULL);
        CREATE INDEX examinations_of_patient ON examinations (patient);
        PRAGMA user_version = 1;
        """;

    private readonly SqliteConnection _connection;
    private bool _hasErased;

    /// <exception cref="SqliteException">It cannot be opened.</exception>
    /// <exception cref="InvalidDataException">A newer release wrote it.</exception>
    public GalleryDatabase(string path)
    {
        CreateIfMissing(path);
        var address = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Pooling = false,
            DefaultTimeout = WaitSeconds,
        };
        _connection = new SqliteConnection(address.ToString());
        try
        {
            // Without a write-ahead log or a temporary file, no copy of an erased face stays behind in another file.
            _connection.Open();
            Execute("PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY; PRAGMA foreign_keys = ON; BEGIN IMMEDIATE");
            long version = Query("PRAGMA user_version", row => row.GetInt64(0))[0];
            if (version > Version)
            {
                throw new InvalidDataException("a newer release wrote it");
            }

            if (version == 0)
            {
                Execute(Schema);
            }
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    public List<EnrolledFace> Faces() =>
        Query("SELECT patient, print FROM patients", row => new EnrolledFace(
            row.GetString(0),
            PrintOf((byte[])row[1])
        ));

    public void Put(EnrolledFace face, DateTimeOffset expires) =>
        Execute(
            "INSERT INTO patients VALUES ($1, $2, $3) ON CONFLICT DO UPDATE SET print = $2, expires = $3",
            face.Patient,
            MemoryMarshal.AsBytes(face.Print.Values).ToArray(),
            expires.ToUnixTimeSeconds()
        );

    /// <summary>False if there was no such patient.</summary>
    public bool Erase(string patient) => Erase("patient = $1", patient);

    public bool EraseExpired(DateTimeOffset now) => Erase("expires <= $1", now.ToUnixTimeSeconds());

    /// <summary>Newest first.</summary>
    public List<ExaminationRecord> Examinations(string patient) =>
        Query(
            "SELECT record FROM examinations WHERE patient = $1 ORDER BY seq DESC",
            row => JsonSerializer.Deserialize<ExaminationRecord>(row.GetString(0), Json.Options)!,
            patient
        );

    public void Add(string patient, ExaminationRecord record, int keep) =>
        Execute(
            """
            INSERT INTO examinations (patient, record) VALUES ($1, $2);
            DELETE FROM examinations WHERE seq IN (
                SELECT seq FROM examinations WHERE patient = $1 ORDER BY seq DESC LIMIT -1 OFFSET $3)
            """,
            patient,
            Json.Serialize(record),
            keep
        );

    /// <summary>
    /// After an erasure the file is written anew, since rows that once moved within it can have left copies.
    /// </summary>
    public void Commit() => Execute(_hasErased ? "COMMIT; VACUUM" : "COMMIT");

    public void Dispose() => _connection.Dispose();

    private static void CreateIfMissing(string path)
    {
        if (File.Exists(path))
        {
            return;
        }

        try
        {
            StateFiles.CreatePrivate(path);
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another process made it first.
            return;
        }

        // Under sudo, the file must still belong to the service's user. .NET has no call for that.
        if (Environment.IsPrivilegedProcess)
        {
            using var chown = Process.Start(
                "chown",
                ["--no-dereference", $"--reference={Path.GetDirectoryName(path)}", "--", path]
            );
            chown.WaitForExit();
        }
    }

    private static FacePrint PrintOf(byte[] bytes) =>
        bytes.Length == FacePrint.Length * sizeof(float)
            ? new FacePrint([.. MemoryMarshal.Cast<byte, float>(bytes)])
            : throw new InvalidDataException("a stored face is damaged");

    private bool Erase(string condition, object value)
    {
        bool hasErased = Execute($"DELETE FROM patients WHERE {condition}", value) > 0;
        _hasErased |= hasErased;
        return hasErased;
    }

    private int Execute(string sql, params object[] values)
    {
        using SqliteCommand command = Command(sql, values);
        return command.ExecuteNonQuery();
    }

    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object[] values)
    {
        using SqliteCommand command = Command(sql, values);
        using SqliteDataReader rows = command.ExecuteReader();
        List<T> results = [];
        while (rows.Read())
        {
            results.Add(read(rows));
        }

        return results;
    }

    private SqliteCommand Command(string sql, object[] values)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i + 1}", value)));
        return command;
    }
}
