using EdgeVitals.Station.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeVitals.Tests.Station.Storage;

public sealed class StationBackupTests : IDisposable
{
    private readonly StoredBoard _station = new();

    private StationBackup Backup =>
        new(_station.Settings, _station.Store, _station.Time, NullLogger<StationBackup>.Instance);

    [Fact]
    public async Task Copy_TakenWhileTheStationWrites_OpensWhole_AndOutlivesTheLossOfTheDatabase()
    {
        _station.Store.Save("large", new string('x', 5_000_000));
        _station.Take(SamplePayloads.Topic("a", "alarms"), SamplePayloads.List(SamplePayloads.NoBreathing()));
        _station.Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(_station.Now.AddSeconds(-1)));
        _station.Store.Flush();
        int minutes = 1;
        for (Task taking = Backup.TakeAsync(CancellationToken.None); !taking.IsCompleted; await Task.Delay(1))
        {
            _station.Take(
                SamplePayloads.Topic("a", "trend"),
                SamplePayloads.Trend(_station.Now.AddSeconds(-++minutes))
            );
            _station.Store.Flush();
        }

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(Backup.Path).UnixFileMode);
        _station.Restart(path => File.WriteAllText(path, ""));
        await Backup.TakeAsync(CancellationToken.None);
        string kept = Assert.Single(Directory.GetFiles(_station.Folder.PathOf("backup"), "*.before-*"));

        _station.Restart(path => File.Copy(kept, path, overwrite: true));
        Assert.Equal("no_breathing", _station.Board.Beds()[0].Alarms[0].Cause);
        Assert.InRange(_station.History("a").Trends.Count, 1, minutes);
    }

    [Fact]
    public async Task Copy_ThatCannotBeWritten_IsReported()
    {
        _station.Folder.Write("backup", "a file where the folder should be");
        StationBackup backup = Backup;
        await backup.TakeAsync(CancellationToken.None);
        Assert.Contains("backup", backup.Problem, StringComparison.Ordinal);
    }

    public void Dispose() => _station.Dispose();
}
