using EdgeVitals.Messages;

namespace EdgeVitals.Station.Board;

/// <summary>
/// All that the station knows. Each change has a version, and a page asks for what is newer than its own, so nothing is queued for a
/// page and a slow one holds up nobody. Any thread may call it.
/// </summary>
internal sealed class WardBoard(TimeProvider time)
{
    /// <summary>Also the most sensors. A client that invents names cannot exhaust the memory.</summary>
    public const int MaxBeds = 5_000;

    private readonly string _run = Guid.NewGuid().ToString("N");
    private readonly Lock _lock = new();
    private readonly Dictionary<string, WatchedSensor> _sensors = [];
    private readonly EventLog _log = new();
    private long _version = 1, _removalVersion, _offlineVersion, _skipped;
    private int _beds;
    private string? _brokerFault = "connecting";
    private bool _wasConnected;

    public StationHealth Health
    {
        get
        {
            lock (_lock)
            {
                return new StationHealth(1, _brokerFault is null, _brokerFault, _sensors.Count, _beds, _log.Events, _log.Repeats, _skipped);
            }
        }
    }

    /// <summary>Takes a message from the broker. Gives what it was read as, or null if it was skipped.</summary>
    public ReceivedMessage? Take(string topic, ReadOnlySpan<byte> payload, bool retained)
    {
        (string? sensor, string? bed, string leaf) = topic.Split('/', 6) switch
        {
            [Topics.Root, string name, string last and ("availability" or "info")] => (name, null, last),
            [Topics.Root, string name, "beds", string id, string last and not ("availability" or "info")] when ReceivedMessage.IsName(id) => (name, id, last),
            _ => ((string?)null, (string?)null, ""),
        };

        // A retained reading may be of any age.
        ReceivedMessage? message = ReceivedMessage.IsName(sensor) && !(retained && leaf == BedTopic.Vitals) ? ReceivedMessage.Parse(leaf, payload) : null;
        lock (_lock)
        {
            _version++;
            bool taken = message is Withdrawal ? Withdraw(sensor!, bed, leaf) : message is not null && Apply(sensor!, bed, message);
            _skipped += taken ? 0 : 1;
            return taken ? message : null;
        }
    }

    /// <param name="fault">Null when connected.</param>
    public void NoteBroker(string? fault)
    {
        lock (_lock)
        {
            if (_wasConnected && (fault is null) != (_brokerFault is null))
            {
                _log.Add(new LogEntry(++_version, time.GetUtcNow(), fault is null ? "broker_back" : "broker_lost"));
            }

            (_brokerFault, _wasConnected) = (fault, _wasConnected || fault is null);
        }
    }

    public BedRow? Find(string sensor, string bed)
    {
        lock (_lock)
        {
            return _sensors.GetValueOrDefault(sensor)?.Beds.GetValueOrDefault(bed)?.Row(_version);
        }
    }

    public BoardView Since(string? run, long version)
    {
        lock (_lock)
        {
            long since = run == _run && version >= _removalVersion && version <= _version ? version : 0;
            return new BoardView(
                _run, _version, Whole: since == 0, Health,
                [.. _sensors.Values.SelectMany(sensor => sensor.Beds.Values).Where(bed => bed.Version > since).Select(bed => bed.Row(since))],
                since == 0 || _offlineVersion > since ? [.. _sensors.Values.Where(sensor => sensor.IsOffline).Select(sensor => sensor.Name)] : null,
                _log.Since(since));
        }
    }

    private bool Apply(string name, string? bed, ReceivedMessage message)
    {
        if (!_sensors.TryGetValue(name, out WatchedSensor? sensor))
        {
            if (_sensors.Count >= MaxBeds)
            {
                return false;
            }

            _sensors[name] = sensor = new WatchedSensor(name);
        }

        switch (message)
        {
            case Availability said:
                SetOffline(sensor, !said.Online);
                return true;
            case SensorInfo info:
                sensor.Info = info;
                Remove(sensor, (id, known) => !sensor.Lists(id) && known.Alarms.Count == 0);
                Touch(sensor);
                return info.Beds.Take(info.AutoBeds ? 1 : info.Beds.Count).All(listed => Tell(sensor, listed.Id, message));
            case AlarmEvent happened:
                // Events can come late, from an outbox. What stands now is for the alarms topic to say.
                _log.Add(new LogEntry(_version, happened.Time, "alarm", sensor.Name, bed, happened));
                return true;
            default:
                // What lingers of a bed that is gone must not bring it back.
                bool shows = message is Vitals or StandingAlarms { Alarms.Count: > 0 } || (message is Minute && sensor.Info is null);
                return (!shows && !sensor.Beds.ContainsKey(bed!)) || Tell(sensor, bed!, message);
        }
    }

    private bool Tell(WatchedSensor sensor, string id, ReceivedMessage message)
    {
        if (!sensor.Beds.TryGetValue(id, out WatchedBed? bed))
        {
            if (_beds >= MaxBeds)
            {
                return false;
            }

            (sensor.Beds[id], _beds) = (bed = new WatchedBed(sensor, id, time), _beds + 1);
        }

        bed.Take(message, _version);
        return true;
    }

    private bool Withdraw(string name, string? bed, string leaf)
    {
        if (_sensors.TryGetValue(name, out WatchedSensor? sensor))
        {
            if (bed is null)
            {
                Remove(sensor, (_, _) => true);
                _sensors.Remove(name);
                _offlineVersion = _version;
            }
            else if (leaf == BedTopic.Alarms)
            {
                sensor.Beds.GetValueOrDefault(bed)?.Take(new StandingAlarms([]), _version);
                Remove(sensor, (id, _) => id == bed && !sensor.Lists(id));
            }
        }

        return bed is null || leaf is BedTopic.Alarms or BedTopic.Command;
    }

    private void SetOffline(WatchedSensor sensor, bool offline)
    {
        if (offline != sensor.IsOffline)
        {
            (sensor.IsOffline, _offlineVersion) = (offline, _version);
            _log.Add(new LogEntry(_version, time.GetUtcNow(), offline ? Topics.Offline : Topics.Online, sensor.Name));
            Touch(sensor);
        }
    }

    private void Touch(WatchedSensor sensor)
    {
        foreach (WatchedBed bed in sensor.Beds.Values)
        {
            bed.Version = _version;
        }
    }

    private void Remove(WatchedSensor sensor, Func<string, WatchedBed, bool> gone)
    {
        foreach (string id in sensor.Beds.Where(pair => gone(pair.Key, pair.Value)).Select(pair => pair.Key).ToList())
        {
            sensor.Beds.Remove(id);
            (_beds, _removalVersion) = (_beds - 1, _version);
        }
    }
}
