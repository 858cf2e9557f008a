using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>The ward at one moment, for whoever looks for trouble in it.</summary>
/// <param name="IsBrokerSteady">A silent sensor is silent by its own fault, and not by the broker's.</param>
internal sealed record WardSnapshot(List<BedRow> Beds, bool HasBroker, bool IsBrokerSteady, UnnotedLosses Losses);

/// <summary>
/// The ward as it is now. Each change has a version, and a page asks for what is newer than its own, so nothing is
/// queued for a page and a slow one holds up nobody. Any thread may call it.
/// </summary>
internal sealed class WardBoard
{
    private readonly string _run = Guid.NewGuid().ToString("N");
    private readonly Lock _lock = new();
    private readonly BoardVersion _version = new();
    private readonly StationStore _store;
    private readonly TimeProvider _time;
    private readonly KnownSensors _known;
    private readonly EventLog _log;
    private readonly Losses _losses;
    private readonly BrokerWatch _broker;
    private readonly MessageIntake _intake;
    private long _skipped;

    public WardBoard(Settings settings, StationStore store, TimeProvider time)
    {
        _store = store;
        _time = time;
        _known = new KnownSensors(store, time, settings.Places);
        _log = new EventLog(store, _version, time);
        _losses = new Losses(store, _log);
        _broker = new BrokerWatch(time);
        _intake = new MessageIntake(_known, _log, _losses, _version, store, time);
    }

    public StationHealth Health =>
        Locked(() =>
            new StationHealth(
                1,
                _broker.Fault is null,
                _broker.Fault,
                _known.All.Count(sensor => !sensor.IsRetired),
                _known.BedsInUse.Count(),
                _log.Events,
                _log.Repeats,
                _skipped
            )
            {
                StorageFault = _store.Problem,
                EventsLost = _losses.Events,
            }
        );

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
            bool taken = message is not null && _intake.Take(sensor!, bed, leaf, message);
            _skipped += taken ? 0 : 1;
            return taken ? message : null;
        }
    }

    /// <summary>Does what waits for time to pass, and gives the ward as it then is.</summary>
    public WardSnapshot Review() =>
        Locked(() =>
        {
            _losses.CheckStore();
            _intake.Review(hasBroker: _broker.Fault is null);
            return new WardSnapshot(Beds(), _broker.Fault is null, _broker.IsSteady, _losses.Unnoted);
        });

    /// <param name="fault">Null when connected.</param>
    public void NoteBroker(string? fault) =>
        Locked(() =>
        {
            if (_broker.Note(fault))
            {
                _log.Note(fault is null ? LogEntry.BrokerBack : LogEntry.BrokerLost);
            }

            if (fault is not null)
            {
                _known.Beds.ToList().ForEach(bed => bed.LoseTouch());
            }
        });

    /// <summary>The beds whose retained events should be fetched now.</summary>
    public List<(string Sensor, string Bed)> TakeBedsThatOweEvents() => Locked(_intake.TakeBedsThatOweEvents);

    public void NotePing(bool isAnswered) => Locked(() => _broker.NotePing(isAnswered));

    /// <summary>Logs something that happened here.</summary>
    public void Note(
        string what,
        string? sensor = null,
        string? bed = null,
        string? by = null,
        string? detail = null
    ) => Locked(() => _log.Note(what, sensor, bed, by, detail));

    public void NoteLostStore() => Locked(_losses.NoteStore);

    public void NoteLostEvents() => Locked(_losses.NoteEvents);

    /// <summary>
    /// Until <see cref="EndCommand"/>, the change that it makes is not logged as coming from elsewhere.
    /// </summary>
    public void BeginCommand(BedRow bed, string command) =>
        Locked(() => _intake.Infos.OwnCommands.Add((bed.Sensor, bed.Bed, command)));

    public void EndCommand(BedRow bed, string command) =>
        Locked(() => _intake.Infos.OwnCommands.Remove((bed.Sensor, bed.Bed, command)));

    /// <summary>False unless the bed is silent: one that is being watched cannot be hidden.</summary>
    public bool Retire(string sensor, string name, string? by) => Change(sensor, name, bed =>
        {
            if (bed.Status().IsOnline())
            {
                return false;
            }

            bed.Retire();
            _log.Note(LogEntry.Retire, sensor, name, by);
            _version.NoteRemoval();
            return true;
        });

    /// <summary>Acknowledges an alarm without its sensor. False if that event does not sound any more.</summary>
    public bool AcknowledgeHere(AlarmEvent alarm, string? by, string why) => Change(alarm.Sensor!, alarm.Bed!, bed =>
        {
            if (!bed.Stored.Standing().Contains(alarm) || !alarm.Sounds())
            {
                return false;
            }

            bed.Acknowledge(alarm, by);
            return _log.Add(
                new LogEntry(_time.GetUtcNow(), LogEntry.Acknowledge, bed.Sensor, bed.Name)
                {
                    By = by,
                    Detail = $"{AlarmWords.NameOf(alarm)}; {why}",
                    Answers = alarm.Alarm,
                }
            );
        });

    /// <summary>Joins the present stay to a lost one, whose patient is still in the bed.</summary>
    public bool ResumeStay(BedRow row, LostStay lost, string? by) => Change(row.Sensor, row.Bed, bed =>
        {
            bed.Resume(lost, bed.Stored.Stay.Id);
            _known.FillTrend(bed, _version.Next());
            _log.Note(LogEntry.StayResumed, bed.Sensor, bed.Name, by);
            return true;
        });

    /// <summary>Sets the stay that waits for a nurse's word. Null gives it up.</summary>
    public bool SetLostStay(BedRow row, LostStay? lost) => Change(row.Sensor, row.Bed, bed =>
        {
            bed.Stored = bed.Stored with { Lost = lost };
            return true;
        });

    public BedRow? Find(string sensor, string name) =>
        Locked(() => _known.Find(sensor, name) is { IsRetired: false } bed ? bed.Status() : null);

    /// <summary>Also of a retired bed. Null if the bed is not known.</summary>
    public Stay? StayOf(string sensor, string bed) => Locked(() => _known.Find(sensor, bed)?.Stored.Stay);

    public LostStay? LostStayOf(BedRow row) => Locked(() => _known.Find(row.Sensor, row.Bed)?.Stored.Lost);

    /// <summary>What the clock of the bed's sensor shows now, as far as its readings tell.</summary>
    public DateTimeOffset SensorTime(BedRow row) =>
        Locked(() => _known.Find(row.Sensor, row.Bed)?.Clock.Now ?? _time.GetUtcNow());

    /// <summary>The latest event of an alarm, or its acknowledgement here.</summary>
    public LogEntry? LatestOf(string sensor, string bed, string alarm) => Locked(() => _log.Latest(sensor, bed, alarm));

    /// <summary>Every bed in use, without its trend.</summary>
    public List<BedRow> Beds() => Locked(() => _known.BedsInUse.Select(bed => bed.Status()).ToList());

    /// <summary>A name that several beds have, if there is one.</summary>
    public string? SharedName() =>
        Locked(() =>
        {
            HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
            return _known.BedsInUse.Select(bed => bed.Label ?? bed.Name).FirstOrDefault(name => !names.Add(name));
        });

    /// <summary>The beds that were retired since then.</summary>
    public List<BedRow> RetiredBeds(DateTimeOffset since) =>
        Locked(() => _known.Beds.Where(bed => bed.Stored.RetiredAt >= since).Select(bed => bed.Status()).ToList());

    public BoardView Since(string? run, long version) =>
        Locked(() =>
        {
            bool isCurrent = run == _run && version >= _version.OfRemoval && version <= _version.Current;
            long since = isCurrent ? version : 0;
            IEnumerable<string> offline = _known
                .All.Where(sensor => sensor is { IsOffline: true, IsRetired: false, IsClashing: false })
                .Select(sensor => sensor.Name);
            return new BoardView(
                _run,
                _version.Current,
                Whole: since == 0,
                Health,
                [.. _known.BedsInUse.Where(bed => bed.Version > since).Select(bed => bed.Row(since))],
                since == 0 || _version.OfAvailability > since ? [.. offline] : null,
                _log.Since(since)
            );
        });

    /// <summary>
    /// Changes a bed in use, stores it, and has the pages fetch it. False if there is none, or no change.
    /// </summary>
    private bool Change(string sensor, string name, Func<WatchedBed, bool> change) =>
        Locked(() =>
        {
            if (_known.Find(sensor, name) is not { IsRetired: false } bed || !change(bed))
            {
                return false;
            }

            bed.Version = _version.Next();
            _known.Save(bed);
            return true;
        });

    private T Locked<T>(Func<T> work)
    {
        lock (_lock)
        {
            return work();
        }
    }

    private void Locked(Action work)
    {
        lock (_lock)
        {
            work();
        }
    }
}
