using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>
/// Every sensor and bed that the station has seen, kept in step with the store. One caller at a time.
/// </summary>
internal sealed class KnownSensors
{
    /// <summary>Also the most sensors. A client that invents names cannot exhaust the memory.</summary>
    public const int MaxBeds = 5_000;

    private readonly Dictionary<string, WatchedSensor> _sensors = [];

    /// <summary>The beds of the settings, as SENSOR/BED.</summary>
    private readonly Dictionary<string, string?> _labels;
    private readonly StationStore _store;
    private readonly TimeProvider _time;
    private int _bedCount;

    public KnownSensors(StationStore store, TimeProvider time, IReadOnlyList<PlaceSettings> places)
    {
        _labels = places.ToDictionary(place => place.Bed!, place => place.Label);
        _store = store;
        _time = time;
        Dictionary<string, StoredSensor> stored = store
            .Load<StoredSensor>(StoredSensor.KeyPrefix)
            .ToDictionary(sensor => sensor.Name);
        foreach (StoredBed bed in store.Load<StoredBed>(StoredBed.KeyPrefix))
        {
            if (bed.IsOnlyExpected && !_labels.ContainsKey($"{bed.Sensor}/{bed.Name}"))
            {
                store.Save($"{StoredBed.KeyPrefix}{bed.Sensor}/{bed.Name}", null);
            }
            else if (Sensor(bed.Sensor) is { } sensor)
            {
                sensor.Info = stored.GetValueOrDefault(sensor.Name)?.Info;
                sensor.IsOffline = stored.GetValueOrDefault(sensor.Name)?.IsOffline == true;
                Restore(sensor, bed);
            }
        }

        foreach (string[] names in _labels.Keys.Select(place => place.Split('/')))
        {
            if (Find(names[0], names[1]) is null && Sensor(names[0]) is { } sensor)
            {
                Restore(sensor, new StoredBed(names[0], names[1], [], Stay.Unknown) { IsOnlyExpected = true });
            }
        }
    }

    public IReadOnlyCollection<WatchedSensor> All => _sensors.Values;

    public IEnumerable<WatchedBed> Beds => _sensors.Values.SelectMany(sensor => sensor.Beds.Values);

    public IEnumerable<WatchedBed> BedsInUse => Beds.Where(bed => !bed.IsRetired);

    public WatchedSensor? Find(string name) => _sensors.GetValueOrDefault(name);

    public WatchedBed? Find(string sensor, string bed) => Find(sensor)?.Beds.GetValueOrDefault(bed);

    /// <summary>Adds it if it is new. Null past the limit.</summary>
    public WatchedSensor? Sensor(string name)
    {
        if (!_sensors.TryGetValue(name, out WatchedSensor? sensor) && _sensors.Count < MaxBeds)
        {
            _sensors[name] = sensor = new WatchedSensor(name, _time);
        }

        return sensor;
    }

    /// <summary>Gives a bed a message, and adds the bed if it is new. False past the limit.</summary>
    public bool Tell(WatchedSensor sensor, string name, ReceivedMessage message, long version)
    {
        WatchedBed? bed = sensor.Beds.GetValueOrDefault(name);
        StoredBed? before = bed?.Stored;
        if (bed is null && _bedCount >= MaxBeds)
        {
            return false;
        }

        bed ??= Add(sensor, new StoredBed(sensor.Name, name, [], Stay.Unknown));
        bed.Take(message, version);
        if (!ReferenceEquals(before, bed.Stored))
        {
            Save(bed);
        }

        return true;
    }

    public void Save(WatchedSensor sensor) => _store.Save(sensor.Key, sensor.ToStored());

    public void Save(WatchedBed bed) => _store.Save(bed.Key, bed.Stored);

    public void Remove(WatchedSensor sensor, WatchedBed bed)
    {
        sensor.Beds.Remove(bed.Name);
        _bedCount--;
        _store.Save(bed.Key, null);
    }

    public void Remove(WatchedSensor sensor)
    {
        sensor.Beds.Values.ToList().ForEach(bed => Remove(sensor, bed));
        _sensors.Remove(sensor.Name);
        _store.Save(sensor.Key, null);
    }

    /// <summary>Gives the bed's tile the last hour of its stay, from the store.</summary>
    public void FillTrend(WatchedBed bed, long version)
    {
        DateTimeOffset now = _time.GetUtcNow();
        foreach (Minute minute in _store.Minutes(bed.Sensor, bed.Name, now.AddHours(-1), now))
        {
            bed.Take(minute, version);
        }

        bed.Version = version;
    }

    private WatchedBed Add(WatchedSensor sensor, StoredBed stored)
    {
        _bedCount++;
        return sensor.Beds[stored.Name] = new WatchedBed(sensor, stored, _time)
        {
            OwnLabel = _labels.GetValueOrDefault($"{sensor.Name}/{stored.Name}"),
        };
    }

    private void Restore(WatchedSensor sensor, StoredBed stored)
    {
        WatchedBed bed = Add(sensor, stored);
        bed.IsUnheard = true;
        bed.LoseTouch();
        FillTrend(bed, version: 1);
    }
}
