using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Board;

internal sealed record StoredSensor(string Name, bool IsOffline, SensorInfo? Info)
{
    public const string KeyPrefix = "sensors/";
}

/// <summary>A sensor as the broker has told of it.</summary>
internal sealed class WatchedSensor(string name, TimeProvider time)
{
    private readonly TurnTaking _readings = new(time, returnsNeeded: 1),
        _introductions = new(time, returnsNeeded: 2);

    public string Name => name;

    public string Key => StoredSensor.KeyPrefix + name;

    public Dictionary<string, WatchedBed> Beds { get; } = [];

    public bool IsOffline { get; set; }

    public SensorInfo? Info { get; set; }

    public IReadOnlyList<string> Problems { get; set; } = [];

    /// <summary>Two boxes use this id, so nothing under it can be put down to one patient.</summary>
    public bool IsClashing => _readings.IsSeen || _introductions.IsSeen;

    public bool IsRetired => Beds.Count > 0 && Beds.Values.All(bed => bed.IsRetired);

    /// <summary>A sensor of version 0.1 names no run, but tells when it started each time that it connects.</summary>
    public void NoteSender(ReceivedMessage message)
    {
        _readings.Note((message as Vitals)?.Run);
        _introductions.Note((message as SensorInfo)?.Started);
    }

    public StoredSensor ToStored() => new(name, IsOffline, Info);

    public ListedBed? Listing(string bed) => Info?.Beds.FirstOrDefault(listed => listed.Id == bed);

    /// <summary>A further place of <c>beds: auto</c>, whose readings stop whenever it holds no face.</summary>
    public bool IsTransient(string bed) =>
        Info is { AutoBeds: true, Beds: [{ } first, ..] } && first.Id != bed && Listing(bed) is not null;
}
