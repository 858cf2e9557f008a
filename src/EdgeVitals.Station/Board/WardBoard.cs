using EdgeVitals.Messages;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>
/// The ward as it is now. Each change has a version, and a page asks for what is newer than its own, so nothing is
/// queued for a page and a slow one holds up nobody. Any thread may call it.
/// </summary>
internal sealed class WardBoard(StationStore store, TimeProvider time)
{
    private readonly string _run = Guid.NewGuid().ToString("N");
    private readonly Lock _lock = new();
    private readonly KnownSensors _known = new(store, time);
    private readonly EventLog _log = new(store);
    private long _version = 1,
        _removalVersion,
        _offlineVersion,
        _skipped;
    private string? _brokerFault = "connecting";
    private bool _wasConnected;

    public StationHealth Health
    {
        get
        {
            lock (_lock)
            {
                int sensors = _known.All.Count(sensor => !sensor.IsRetired),
                    beds = _known.BedsInUse.Count();
                return new StationHealth(
                    1,
                    _brokerFault is null,
                    _brokerFault,
                    sensors,
                    beds,
                    _log.Events,
                    _log.Repeats,
                    _skipped
                )
                {
                    StorageFault = store.Problem,
                };
            }
        }
    }

    /// <summary>Takes a message from the broker. Gives what it was read as, or null if it was skipped.</summary>
    public ReceivedMessage? Take(string topic, ReadOnlySpan<byte> payload, bool retained)
    {
        static bool IsSensorsOwn(string leaf) => leaf is "availability" or "info" or "health";
        (string? sensor, string? bed, string leaf) = topic.Split('/', 6) switch
        {
            [Topics.Root, string name, string last] when IsSensorsOwn(last) => (name, null, last),
            [Topics.Root, string name, "beds", string id, string last]
                when !IsSensorsOwn(last) && ReceivedMessage.IsName(id) => (name, id, last),
            _ => ((string?)null, (string?)null, ""),
        };

        // A retained reading may be of any age.
        ReceivedMessage? message =
            ReceivedMessage.IsName(sensor) && !(retained && leaf == BedTopic.Vitals)
                ? ReceivedMessage.Parse(leaf, payload)
                : null;
        lock (_lock)
        {
            _version++;
            bool taken =
                message is Withdrawal
                    ? Withdraw(sensor!, bed, leaf)
                    : message is not null && Apply(sensor!, bed, message);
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
                Note(fault is null ? LogEntry.BrokerBack : LogEntry.BrokerLost);
            }

            _brokerFault = fault;
            _wasConnected |= fault is null;
        }
    }

    /// <summary>Logs something that happened here.</summary>
    public void Note(string what, string? sensor = null, string? bed = null, string? by = null, string? detail = null)
    {
        lock (_lock)
        {
            _log.Add(new LogEntry(time.GetUtcNow(), what, sensor, bed) { By = by, Detail = detail }, ++_version);
        }
    }

    /// <summary>False unless the bed is silent: one that is being watched cannot be hidden.</summary>
    public bool Retire(string sensor, string name, string? by)
    {
        lock (_lock)
        {
            if (_known.Find(sensor, name) is not { IsRetired: false } bed || bed.Status().IsOnline())
            {
                return false;
            }

            bed.Retire();
            _known.Save(bed);
            Note(LogEntry.Retire, sensor, name, by);
            _removalVersion = _version;
            return true;
        }
    }

    public BedRow? Find(string sensor, string name)
    {
        lock (_lock)
        {
            return _known.Find(sensor, name) is { IsRetired: false } bed ? bed.Status() : null;
        }
    }

    /// <summary>Also of a retired bed. Null if the bed is not known.</summary>
    public Stay? StayOf(string sensor, string bed)
    {
        lock (_lock)
        {
            return _known.Find(sensor, bed)?.Stored.Stay;
        }
    }

    public AlarmEvent? LatestEvent(string sensor, string bed, string alarm)
    {
        lock (_lock)
        {
            return _log.Latest(sensor, bed, alarm);
        }
    }

    /// <summary>Every bed in use, without its trend.</summary>
    public List<BedRow> Beds()
    {
        lock (_lock)
        {
            return [.. _known.BedsInUse.Select(bed => bed.Status())];
        }
    }

    public BoardView Since(string? run, long version)
    {
        lock (_lock)
        {
            long since = run == _run && version >= _removalVersion && version <= _version ? version : 0;
            IEnumerable<string> offline = _known
                .All.Where(sensor => sensor is { IsOffline: true, IsRetired: false, IsClashing: false })
                .Select(sensor => sensor.Name);
            return new BoardView(
                _run,
                _version,
                Whole: since == 0,
                Health,
                [.. _known.BedsInUse.Where(bed => bed.Version > since).Select(bed => bed.Row(since))],
                since == 0 || _offlineVersion > since ? [.. offline] : null,
                _log.Since(since)
            );
        }
    }

    private bool Apply(string name, string? bed, ReceivedMessage message)
    {
        if (_known.Sensor(name) is not { } sensor)
        {
            return false;
        }

        bool wasClashing = sensor.IsClashing;
        sensor.NoteSender(message);
        if (sensor.IsClashing && !wasClashing)
        {
            Note(LogEntry.IdClash, name);
            Touch(sensor);
        }

        switch (message)
        {
            case Minute when sensor.IsClashing:
                return true;
            case Availability said:
                SetOffline(sensor, !said.Online);
                return true;
            case SensorHealth health:
                sensor.Problems = health.All();
                Touch(sensor);
                return true;
            case SensorInfo info:
                return Describe(sensor, info);
            case AlarmEvent happened:
                Log(sensor, bed!, happened);
                return true;
            case Minute minute:
                return Keep(sensor, bed!, minute);
            default:
                // What lingers of a bed that is gone must not bring it back.
                bool shows = message is Vitals or StandingAlarms { Alarms.Count: > 0 };
                return (!shows && !sensor.Beds.ContainsKey(bed!)) || _known.Tell(sensor, bed!, message, _version);
        }
    }

    /// <summary>
    /// A bed that is no longer listed stays, as a fault: a slip in the settings must not take a patient off the board.
    /// </summary>
    private bool Describe(WatchedSensor sensor, SensorInfo info)
    {
        List<WatchedBed> places = [.. sensor.Beds.Values.Where(bed => sensor.IsTransient(bed.Name))];
        sensor.Info = info;
        foreach (WatchedBed place in places.Where(place => sensor.Listing(place.Name) is null))
        {
            _known.Remove(sensor, place);
            _removalVersion = _version;
        }

        _known.Save(sensor);
        string[] beds =
        [
            .. info.Beds.Select(listed => listed.Id).Where(id => !sensor.IsTransient(id)).Union(sensor.Beds.Keys),
        ];
        return beds.All(bed => _known.Tell(sensor, bed, info, _version));
    }

    /// <summary>Events can come late, from an outbox. What stands now is for the alarms topic to say.</summary>
    private void Log(WatchedSensor sensor, string bed, AlarmEvent happened)
    {
        // An event that seems over a week old may come from a clock that was not set yet. It is dated by its arrival,
        // or it would be pruned at once.
        DateTimeOffset now = time.GetUtcNow();
        DateTimeOffset when =
            StationTime(sensor, bed, happened.Time) is { } dated && dated > now - StationStore.Kept ? dated : now;
        _log.Add(
            new LogEntry(when, LogEntry.Alarm, sensor.Name, bed, happened with { Sensor = sensor.Name, Bed = bed }),
            _version
        );
        if (happened.Reason is not null && sensor.Beds.ContainsKey(bed))
        {
            _known.Tell(sensor, bed, happened with { Time = when }, _version);
        }
    }

    private bool Keep(WatchedSensor sensor, string bed, Minute minute)
    {
        if (StationTime(sensor, bed, minute.Time) is not { } end)
        {
            return false;
        }

        Minute dated = minute with { Time = end, Sensor = sensor.Name, Bed = bed };
        store.Add(dated);
        return (sensor.Info is not null && !sensor.Beds.ContainsKey(bed)) || _known.Tell(sensor, bed, dated, _version);
    }

    private DateTimeOffset? StationTime(WatchedSensor sensor, string bed, DateTimeOffset bySensor) =>
        (sensor.Beds.GetValueOrDefault(bed)?.Clock ?? new SensorClock(TimeSpan.Zero)).ToStation(
            bySensor,
            time.GetUtcNow()
        );

    /// <summary>
    /// Whoever empties a sensor's retained topics means it to go. A broker that has lost its store sends nothing at
    /// all.
    /// </summary>
    private bool Withdraw(string name, string? bed, string leaf)
    {
        WatchedSensor? sensor = _known.Find(name);
        if (sensor is not null && leaf is "info" or "availability")
        {
            _known.Remove(sensor);
            Note(LogEntry.Retire, name, detail: "its retained topics were removed");
            _removalVersion = _version;
        }
        else if (leaf == BedTopic.Alarms && sensor?.Beds.ContainsKey(bed!) == true)
        {
            _known.Tell(sensor, bed!, new StandingAlarms([]), _version);
        }

        return bed is null || leaf is BedTopic.Alarms or BedTopic.Command;
    }

    private void SetOffline(WatchedSensor sensor, bool offline)
    {
        if (offline != sensor.IsOffline)
        {
            sensor.IsOffline = offline;
            sensor.Problems = [];
            _known.Save(sensor);
            if (!sensor.IsClashing)
            {
                Note(offline ? Topics.Offline : Topics.Online, sensor.Name);
            }

            _offlineVersion = _version;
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
}
