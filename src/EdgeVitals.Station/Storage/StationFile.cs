using System.Text.Json;
using EdgeVitals.Hosting.Services;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using SQLitePCL;

namespace EdgeVitals.Station.Storage;

internal sealed class StationFile(string folder, TimeProvider time, ILogger log)
    : DatabaseFile<StationDatabase>(Path.Combine(folder, Name), time, log)
{
    public const string Name = "station.db";

    protected override string Consequence =>
        "The station goes on from memory, and a restart will lose what happens now";

    protected override StationDatabase Open(string path) => new(path);

    protected override bool IsDamage(Exception problem) => problem is JsonException;

    protected override string CauseOf(Exception fault) =>
        fault switch
        {
            SqliteException { SqliteErrorCode: raw.SQLITE_BUSY } => "another station is using this state_dir",
            SqliteException { SqliteErrorCode: raw.SQLITE_FULL } => "the disk is full",
            _ => fault.Message.TrimEnd('.'),
        };
}
