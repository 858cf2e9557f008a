using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Escalation;

/// <summary>
/// Reads from the board what stands unanswered, and keeps what each step is owed. Any thread may call it.
/// </summary>
internal sealed class IncidentTracker
{
    /// <summary>
    /// A fault that someone has answered for, and that still stands after this long, is escalated anew.
    /// </summary>
    public static readonly TimeSpan AnswerLife = TimeSpan.FromMinutes(15);

    /// <summary>An end that could not be delivered in this time is given up.</summary>
    private static readonly TimeSpan EndLife = TimeSpan.FromHours(24);

    /// <summary>Stands for the broker among the sensors' names, none of which is empty.</summary>
    private const string Broker = "";

    private readonly Lock _lock = new();
    private readonly Settings _settings;
    private readonly WardBoard _board;
    private readonly StationStore _store;
    private readonly TimeProvider _time;
    private readonly long _started;

    /// <summary>
    /// Each with the uptime at which it began, so that a step of the wall clock neither hurries nor delays it.
    /// </summary>
    private readonly Dictionary<string, (Incident Incident, TimeSpan Began)> _incidents = [];
    private readonly Dictionary<string, TimeSpan> _answeredUntil = [];

    /// <summary>
    /// The uptime at which each end that is still owed was first seen. A restart begins the count again.
    /// </summary>
    private readonly Dictionary<string, TimeSpan> _endedAt = [];

    public IncidentTracker(Settings settings, WardBoard board, StationStore store, TimeProvider time)
    {
        _settings = settings;
        _board = board;
        _store = store;
        _time = time;
        _started = time.GetTimestamp();
        foreach (Incident stored in settings.Escalation.Count > 0 ? store.Load<Incident>(Incident.KeyPrefix) : [])
        {
            _incidents[stored.Id] = (stored, -(time.GetUtcNow() - stored.Since).Duration());
        }
    }

    private TimeSpan Uptime => _time.GetElapsedTime(_started);

    private IEnumerable<Incident> Standing =>
        _incidents.Values.Select(known => known.Incident).Where(incident => incident.Outcome is null);

    /// <summary>Ends the incidents that are over, and begins the new ones.</summary>
    public void Review()
    {
        ILookup<string, BedRow> beds = _board.Beds().ToLookup(bed => bed.Sensor);
        bool hasBroker = _board.Health.Ok;
        lock (_lock)
        {
            foreach (Incident incident in Standing.ToList())
            {
                Put(Reviewed(incident, beds[incident.Sensor ?? Broker], hasBroker));
            }

            HashSet<(string?, string?, string?)> known =
            [
                .. Standing.Select(incident => (incident.Sensor, incident.Bed, incident.Event?.Alarm)),
            ];
            foreach (
                Incident found in Unanswered(beds, hasBroker)
                    .Where(found => !known.Contains((found.Sensor, found.Bed, found.Event?.Alarm)))
            )
            {
                Put(found with { Id = Guid.NewGuid().ToString() });
            }

            GiveUpOldEnds();
        }
    }

    /// <summary>The faults that can be answered: a sensor's name, or an empty one for the broker.</summary>
    public List<string> UnansweredFaults()
    {
        lock (_lock)
        {
            return
            [
                .. Standing
                    .Where(incident => incident.Kind != IncidentKind.Alarm)
                    .Select(incident => incident.Sensor ?? Broker),
            ];
        }
    }

    /// <summary>
    /// Someone is seeing to a silent sensor or, with an empty name, the broker. False if no such fault stands.
    /// </summary>
    public bool Answer(string sensor, string? by)
    {
        lock (_lock)
        {
            if (
                Standing.FirstOrDefault(incident =>
                    incident.Kind != IncidentKind.Alarm && (incident.Sensor ?? Broker) == sensor
                )
                is not { } fault
            )
            {
                return false;
            }

            _answeredUntil[sensor] = Uptime + AnswerLife;
            Put(End(fault, "answered") with { By = by });
            _board.Note(LogEntry.Answer, fault.Sensor, by: by);
            return true;
        }
    }

    /// <summary>What a step should be sent now: alarms before faults, and both before ends.</summary>
    public List<EscalationMessage> Due(int step)
    {
        var after = TimeSpan.FromSeconds(_settings.Escalation[step].AfterSeconds);
        lock (_lock)
        {
            return
            [
                .. from known in _incidents.Values
                let incident = known.Incident
                let isUntold = incident.Outcome is null && incident.Steps.GetValueOrDefault(step) < StepProgress.Told
                where incident.OwesEndTo(step) || (isUntold && Uptime - known.Began >= after)
                orderby incident.Outcome is not null, incident.Kind, known.Began
                select EscalationMessage.Of(incident, step, _settings.SensorId, Uptime - known.Began),
            ];
        }
    }

    /// <summary>Notes that a message is about to be sent. False if it is out of date.</summary>
    public bool Begin(EscalationMessage message)
    {
        lock (_lock)
        {
            Incident? incident = _incidents.GetValueOrDefault(message.Id).Incident;
            if (incident is null || incident.Outcome != message.Outcome)
            {
                return false;
            }

            if (incident.Steps.GetValueOrDefault(message.Step - 1) == StepProgress.Untried)
            {
                Put(incident.With(message.Step - 1, StepProgress.Tried));
            }

            return true;
        }
    }

    public void NoteDelivered(EscalationMessage message)
    {
        lock (_lock)
        {
            if (_incidents.GetValueOrDefault(message.Id).Incident is { } incident)
            {
                Put(
                    incident.With(
                        message.Step - 1,
                        message.Outcome is null ? StepProgress.Told : StepProgress.ToldOfEnd
                    )
                );
            }
        }

        if (message.Outcome is null)
        {
            _board.Note(
                LogEntry.Escalated,
                message.Sensor,
                message.Bed,
                detail: $"step {message.Step}: {message.Title}"
            );
        }
    }

    private IEnumerable<Incident> Unanswered(ILookup<string, BedRow> beds, bool hasBroker)
    {
        DateTimeOffset now = _time.GetUtcNow();
        foreach (
            AlarmEvent alarm in beds.SelectMany(sensor => sensor)
                .SelectMany(bed => bed.Alarms)
                .Where(alarm => alarm.IsHighAndUnanswered())
        )
        {
            yield return new Incident("", IncidentKind.Alarm, alarm.Sensor, alarm.Bed, alarm, now);
        }

        // Without a broker every sensor is silent, and that is one message, not one for each. At the start, connecting
        // takes a moment.
        HashSet<string> faults = hasBroker
            ? [.. beds.Where(sensor => sensor.Any(bed => bed.IsSilent())).Select(sensor => sensor.Key)]
            : [];
        if (!hasBroker && Uptime.TotalMilliseconds > BedRow.StaleMs)
        {
            faults.Add(Broker);
        }

        foreach (
            string spent in _answeredUntil
                .Where(answer => answer.Value < Uptime || (hasBroker && !faults.Contains(answer.Key)))
                .Select(answer => answer.Key)
                .ToList()
        )
        {
            _answeredUntil.Remove(spent);
        }

        foreach (string fault in faults.Except(_answeredUntil.Keys))
        {
            yield return fault == Broker
                ? new Incident("", IncidentKind.BrokerLost, null, null, null, now)
                : new Incident("", IncidentKind.SensorSilent, fault, null, null, now);
        }
    }

    private Incident Reviewed(Incident incident, IEnumerable<BedRow> sensorsBeds, bool hasBroker) =>
        incident.Kind switch
        {
            IncidentKind.BrokerLost => hasBroker ? End(incident, "back") : incident,
            _ when !sensorsBeds.Any(bed => incident.Bed is null || bed.Bed == incident.Bed) => End(incident, "retired"),
            IncidentKind.SensorSilent => sensorsBeds.All(bed => bed.IsOnline() || bed.Transient)
                ? End(incident, "back")
                : incident,
            _ => ReviewedAlarm(incident, sensorsBeds.First(bed => bed.Bed == incident.Bed)),
        };

    private Incident ReviewedAlarm(Incident incident, BedRow bed)
    {
        string name = incident.Event!.Alarm;
        AlarmEvent? standing = bed.Alarms.FirstOrDefault(alarm => alarm.Alarm == name);
        if (standing is null)
        {
            AlarmEvent? clearing =
                _board.LatestEvent(bed.Sensor, bed.Bed, name) is { State: "cleared" } latest
                && latest.Seq >= incident.Event.Seq
                    ? latest
                    : null;
            return End(incident, "cleared") with { Event = clearing ?? incident.Event };
        }

        // A high alarm stands until it is answered. So a new event, unless breathing has stopped, shows an end that the
        // station missed.
        if (standing.IsHighAndUnanswered() && standing.Id != incident.Event.Id && standing.Cause != "no_breathing")
        {
            return End(incident, standing.Cause is null ? "cleared" : "acknowledged");
        }

        Incident current = standing == incident.Event ? incident : incident with { Event = standing };
        return standing.IsHighAndUnanswered()
            ? current
            : End(current, standing.State == "acknowledged" ? "acknowledged" : "cleared") with
            {
                By = standing.By,
            };
    }

    private void GiveUpOldEnds()
    {
        foreach ((Incident ended, _) in _incidents.Values.Where(known => known.Incident.Outcome is not null).ToList())
        {
            _endedAt.TryAdd(ended.Id, Uptime);
            if (Uptime - _endedAt[ended.Id] > EndLife)
            {
                Forget(ended);
            }
        }
    }

    private Incident End(Incident incident, string outcome) =>
        incident with
        {
            Outcome = outcome,
            Ended = _time.GetUtcNow(),
        };

    private void Put(Incident incident)
    {
        bool isKnown = _incidents.TryGetValue(incident.Id, out (Incident Incident, TimeSpan Began) before);
        if (incident.Outcome is not null && !Enumerable.Range(0, _settings.Escalation.Count).Any(incident.OwesEndTo))
        {
            Forget(incident);
        }
        else if (!ReferenceEquals(incident, before.Incident))
        {
            _incidents[incident.Id] = (incident, isKnown ? before.Began : Uptime);
            _store.Save(Incident.KeyPrefix + incident.Id, incident);
        }
    }

    private void Forget(Incident incident)
    {
        _incidents.Remove(incident.Id);
        _endedAt.Remove(incident.Id);
        _store.Save(Incident.KeyPrefix + incident.Id, null);
    }
}
