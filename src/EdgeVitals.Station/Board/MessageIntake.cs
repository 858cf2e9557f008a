using EdgeVitals.Messages;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>Hands each message from the broker to the sensor or bed that it is about. One caller at a time.</summary>
internal sealed class MessageIntake
{
    private readonly KnownSensors _known;
    private readonly EventLog _log;
    private readonly BoardVersion _version;
    private readonly EventIntake _events;
    private readonly TrendIntake _trends;

    public MessageIntake(
        KnownSensors known,
        EventLog log,
        Losses losses,
        BoardVersion version,
        StationStore store,
        TimeProvider time
    )
    {
        _known = known;
        _log = log;
        _version = version;
        _events = new EventIntake(known, log, losses, version, time);
        _trends = new TrendIntake(known, store, log, version, time);
        _trends.OldMinuteCame += _events.WaitAgain;
        Infos = new InfoIntake(known, log, version);
    }

    public InfoIntake Infos { get; }

    /// <summary>False if it was skipped.</summary>
    public bool Take(string sensor, string? bed, string leaf, ReceivedMessage message)
    {
        _version.Next();
        return message is Withdrawal ? Withdraw(sensor, bed, leaf) : Apply(sensor, bed, message);
    }

    public List<(string Sensor, string Bed)> TakeBedsThatOweEvents() => _events.TakeBedsToAsk();

    /// <summary>Does what waits for time to pass.</summary>
    public void Review(bool hasBroker)
    {
        _trends.DateWaiting();
        if (hasBroker)
        {
            _events.FindMissing();
        }
        else
        {
            _events.WaitAgain();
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
            _log.Note(LogEntry.IdClash, name);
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
                return Infos.Take(sensor, info);
            case AlarmEvent happened:
                _events.Take(sensor, bed!, happened);
                return true;
            case RecentEvents recent:
                if (sensor.Beds.TryGetValue(bed!, out WatchedBed? owing))
                {
                    _events.TakeCopies(owing, recent);
                }

                return true;
            case Minute minute:
                return _trends.Take(sensor, bed!, minute);
            default:
                // What lingers of a bed that is gone must not bring it back.
                bool shows = message is Vitals or StandingAlarms { Alarms.Count: > 0 };
                return (!shows && !sensor.Beds.ContainsKey(bed!))
                    || _known.Tell(sensor, bed!, message, _version.Current);
        }
    }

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
            _log.Note(LogEntry.Retire, name, detail: "its retained topics were removed");
            _version.NoteRemoval();
        }
        else if (leaf == BedTopic.Alarms && sensor?.Beds.ContainsKey(bed!) == true)
        {
            _known.Tell(sensor, bed!, new Withdrawal(), _version.Current);
        }

        return bed is null || leaf is BedTopic.Alarms or BedTopic.Recent or BedTopic.Command;
    }

    private void SetOffline(WatchedSensor sensor, bool offline)
    {
        if (offline == sensor.IsOffline)
        {
            return;
        }

        sensor.IsOffline = offline;
        sensor.Problems = [];
        _known.Save(sensor);
        if (!sensor.IsClashing)
        {
            _log.Note(offline ? Topics.Offline : Topics.Online, sensor.Name);
        }

        if (offline)
        {
            sensor.Beds.Values.ToList().ForEach(bed => bed.LoseTouch());
        }

        _version.NoteAvailability();
        Touch(sensor);
    }

    private void Touch(WatchedSensor sensor)
    {
        foreach (WatchedBed bed in sensor.Beds.Values)
        {
            bed.Version = _version.Current;
        }
    }
}
