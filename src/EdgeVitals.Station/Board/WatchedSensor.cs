using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Board;

internal sealed record StoredSensor(string Name, bool IsOffline, SensorInfo? Info)
{
    public const string KeyPrefix = "sensors/";
}

/// <summary>A sensor as the broker has told of it.</summary>
internal sealed class WatchedSensor(string name)
{
    public string Name => name;

    public string Key => StoredSensor.KeyPrefix + name;

    public Dictionary<string, WatchedBed> Beds { get; } = [];

    public bool IsOffline { get; set; }

    public SensorInfo? Info { get; set; }

    public IReadOnlyList<string> Problems { get; set; } = [];

    public bool IsRetired => Beds.Count > 0 && Beds.Values.All(bed => bed.IsRetired);

    public StoredSensor ToStored() => new(name, IsOffline, Info);

    public ListedBed? Listing(string bed) => Info?.Beds.FirstOrDefault(listed => listed.Id == bed);

    /// <summary>A further place of <c>beds: auto</c>, whose readings stop whenever it holds no face.</summary>
    public bool IsTransient(string bed) => Info is { AutoBeds: true, Beds: [{ } first, ..] } && first.Id != bed && Listing(bed) is not null;
}
