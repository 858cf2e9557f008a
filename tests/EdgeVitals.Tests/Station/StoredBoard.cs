using System.Text;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Sensor;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.History;
using EdgeVitals.Station.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EdgeVitals.Tests.Station;

/// <summary>A board and its store, on a clock that the test moves, with no broker and no worker.</summary>
internal sealed class StoredBoard : IDisposable
{
    public StoredBoard(params string[] settings)
    {
        Settings = SensorSettingsLoader.Parse("", [$"state_dir={Folder.Path}", .. settings]);
        Store = NewStore();
        Board = new WardBoard(Settings, Store, Time);
    }

    public TempFolder Folder { get; } = new();

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 3, 1, 9, 30, 0, TimeSpan.Zero));

    public DateTimeOffset Now => Time.GetUtcNow();

    public Settings Settings { get; }

    public StationStore Store { get; private set; }

    public WardBoard Board { get; private set; }

    public void Take(string topic, string payload) =>
        Board.Take(topic, Encoding.UTF8.GetBytes(payload), retained: false);

    public StayHistory History(string bed) =>
        StayHistory.Read(Store, "ward3-a", bed, Board.StayOf("ward3-a", bed)!, Now.AddYears(-1), Now, Now);

    /// <param name="meanwhile">Is given the path of the closed database.</param>
    public void Restart(Action<string>? meanwhile = null)
    {
        Store.Flush();
        Store.Dispose();
        meanwhile?.Invoke(Folder.PathOf(StationFile.Name));
        Store = NewStore();
        Board = new WardBoard(Settings, Store, Time);
    }

    public void Dispose()
    {
        Store.Dispose();
        Folder.Dispose();
    }

    private StationStore NewStore() => new(Settings, Time, NullLogger<StationStore>.Instance);
}
