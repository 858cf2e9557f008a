using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Escalation;

/// <summary>
/// Follows each trouble from its start to its end, and says what each step is owed. Any thread may call it.
/// </summary>
internal sealed class IncidentTracker(
    Settings settings,
    WardBoard board,
    OtherStations others,
    StationStore store,
    TimeProvider time
)
{
    /// <summary>
    /// A fault is over once it has been gone for this long. So a sensor that comes and goes is one fault, whose clock
    /// keeps running.
    /// </summary>
    public static readonly TimeSpan SteadyTime = TimeSpan.FromSeconds(10);

    private readonly Lock _lock = new();
    private readonly IncidentBook _book = new(settings.Escalation.Count, store, time);
    private readonly FaultAnswers _answers = new(store, time);

    /// <summary>
    /// The uptime at which each fault with an incident or an answer was last there, or could not be judged.
    /// </summary>
    private Dictionary<string, TimeSpan> _lastSeen = [];
    private Dictionary<string, Trouble> _troubles = [];
    private WardSnapshot? _ward;

    /// <summary>Ends the incidents that are over, and begins the new ones.</summary>
    public void Review()
    {
        lock (_lock)
        {
            WardSnapshot ward = _ward = board.Review();
            bool isStarting = _book.Uptime.TotalMilliseconds <= BedRow.StaleMs;
            _troubles = TroubleFinder
                .Alarms(ward)
                .Concat(TroubleFinder.Faults(ward, isStarting, others.HasTwin))
                .ToDictionary(trouble => trouble.Key);
            NoteWhatIsSeen(ward);
            _answers.DropSpent(IsOver);
            Standing().ForEach(incident => Follow(incident, ward));

            HashSet<string> followed = [.. Standing().Where(one => !one.IsReplaced).Select(KeyOf)];
            foreach ((string key, Trouble trouble) in _troubles)
            {
                if (!followed.Contains(key) && _answers.To(key) is null && settings.Escalation.Any(trouble.IsFor))
                {
                    _book.Put(IncidentOf(trouble));
                }
            }

            _book.GiveUpOldEnds();
        }
    }

    /// <summary>The faults of the last review, for the board.</summary>
    public List<ShownFault> Faults()
    {
        lock (_lock)
        {
            return
            [
                .. from pair in _troubles
                let fault = pair.Value
                where fault.Kind != IncidentKind.Alarm
                let answer = _answers.To(pair.Key)
                select new ShownFault(
                    pair.Key,
                    Json.Name(fault.Kind),
                    fault.Label ?? fault.Bed ?? fault.Sensor ?? "",
                    fault.Title,
                    fault.Detail,
                    Urgency.Fault.Rank(isAnswered: answer is not null),
                    answer
                ),
            ];
        }
    }

    /// <summary>Someone is seeing to a fault. False if it is over, or has been answered.</summary>
    public bool Answer(string key, string? by)
    {
        lock (_lock)
        {
            // A fault that comes and goes can be answered in between.
            List<Incident> incidents = [.. Standing().Where(incident => KeyOf(incident) == key)];
            Trouble? fault = _troubles.GetValueOrDefault(key) ?? incidents.FirstOrDefault()?.AsTrouble();
            if (fault is null or { Kind: IncidentKind.Alarm } || _answers.To(key) is not null)
            {
                return false;
            }

            if (fault.Kind == IncidentKind.StoreLost)
            {
                board.NoteLostStore();
            }
            else if (fault.Kind == IncidentKind.EventsLost)
            {
                board.NoteLostEvents();
            }
            else
            {
                _answers.Add(key, by);
            }

            incidents.ForEach(incident => End(incident, "answered", by));
            board.Note(LogEntry.Answer, fault.Sensor, fault.Bed, by, fault.Title.Length > 0 ? fault.Title : null);
            Review();
            return true;
        }
    }

    /// <summary>What a step should be sent now: the most urgent first, and ends last.</summary>
    public List<EscalationMessage> Due(int step)
    {
        lock (_lock)
        {
            return
            [
                .. from incident in _book.All
                where incident.OwesEndTo(step) || IsDue(incident, step)
                let age = _book.AgeOf(incident)
                orderby incident.Outcome is not null, incident.AsTrouble().Urgency, age descending
                select EscalationMessage.Of(incident, step, settings.SensorId, age, _ward?.Beds ?? []),
            ];
        }
    }

    /// <summary>Notes that a message is about to be sent. False if it is out of date.</summary>
    public bool Begin(EscalationMessage message)
    {
        lock (_lock)
        {
            Incident? incident = _book.Find(message.Id);
            if (
                incident is null
                || incident.Outcome != message.Outcome
                || incident is { IsReplaced: true, Outcome: null }
            )
            {
                return false;
            }

            if (incident.Steps.GetValueOrDefault(message.Step - 1) == StepProgress.Untried)
            {
                _book.Put(incident.With(message.Step - 1, StepProgress.Tried));
            }

            return true;
        }
    }

    public void NoteDelivered(EscalationMessage message)
    {
        lock (_lock)
        {
            if (_book.Find(message.Id) is { } incident)
            {
                StepProgress progress = message.Outcome is null ? StepProgress.Told : StepProgress.ToldOfEnd;
                _book.Put(incident.With(message.Step - 1, progress));
            }
        }

        if (message.Outcome is null)
        {
            board.Note(
                LogEntry.Escalated,
                message.Sensor,
                message.Bed,
                detail: $"step {message.Step}: {message.Title}"
            );
        }
    }

    private static string KeyOf(Incident incident) => incident.AsTrouble().Key;

    private List<Incident> Standing() => _book.All.FindAll(incident => incident.Outcome is null);

    private bool IsOver(string key) => _book.Uptime - _lastSeen.GetValueOrDefault(key, _book.Uptime) >= SteadyTime;

    private void NoteWhatIsSeen(WardSnapshot ward)
    {
        TimeSpan now = _book.Uptime;
        bool MayStand(string key) => _troubles.ContainsKey(key) || !ward.HasBroker;
        _lastSeen = Standing()
            .Select(KeyOf)
            .Union(_answers.Keys)
            .ToDictionary(key => key, key => MayStand(key) ? now : _lastSeen.GetValueOrDefault(key, now));
    }

    private bool IsDue(Incident incident, int step)
    {
        bool isUntold =
            incident is { Outcome: null, IsReplaced: false }
            && incident.Steps.GetValueOrDefault(step) < StepProgress.Told;
        if (!isUntold || !_troubles.TryGetValue(KeyOf(incident), out Trouble? trouble))
        {
            return false;
        }

        EscalationSettings asked = settings.Escalation[step];
        bool mayBeTheBroker = incident.Kind == IncidentKind.SensorSilent && _ward?.IsBrokerSteady != true;
        bool hasWaited = _book.AgeOf(incident).TotalSeconds >= asked.AfterSeconds;
        return incident.Hurried.Contains(step) || (trouble.IsFor(asked) && hasWaited && !mayBeTheBroker);
    }

    private void Follow(Incident incident, WardSnapshot ward)
    {
        string key = KeyOf(incident);
        if (_troubles.TryGetValue(key, out Trouble? trouble))
        {
            Update(incident, trouble, ward);
            return;
        }

        // Only for an incident that may be over, since it walks the whole ward.
        List<BedRow> beds = ward.Beds.FindAll(bed =>
            bed.Sensor == incident.Sensor && (incident.Bed is null || bed.Bed == incident.Bed)
        );
        if (incident.Sensor is not null && beds.Count == 0)
        {
            End(incident, "retired");
        }
        else if (incident.Event is { } alarm)
        {
            EndAlarm(incident, alarm, beds[0]);
        }
        else if (incident.Kind is IncidentKind.StateLost)
        {
            End(incident, "answered");
        }
        else if (IsOver(key))
        {
            End(incident, "back");
        }
    }

    private void Update(Incident incident, Trouble trouble, WardSnapshot ward)
    {
        if (incident.IsReplaced || (trouble.Event == incident.Event && trouble.Beds.SequenceEqual(incident.Beds)))
        {
            return;
        }

        Urgency worst = incident.Worst ?? incident.AsTrouble().Urgency;
        if (trouble.Urgency < worst)
        {
            Replace(incident, trouble, worst);
        }
        else if (MissedOutcome(incident, trouble, ward) is { } outcome)
        {
            Standing().FindAll(same => KeyOf(same) == trouble.Key).ForEach(same => End(same, outcome));
        }
        else
        {
            _book.Put(incident with { Bed = trouble.Bed, Event = trouble.Event, Beds = trouble.Beds, Worst = worst });
        }
    }

    /// <summary>
    /// An alarm that sounds makes no new event unless it changes. So a new event that says the same shows an end that
    /// the station missed. A sensor that lost its state is the exception: there the alarm never ended.
    /// </summary>
    private static string? MissedOutcome(Incident incident, Trouble trouble, WardSnapshot ward)
    {
        if (incident.Event is not { } was || trouble.Event is not { } now || now.Id == was.Id || now.Bed != was.Bed)
        {
            return null;
        }

        if (ward.Beds.Exists(bed => bed.Sensor == now.Sensor && bed.Bed == now.Bed && bed.LostSetup is not null))
        {
            return null;
        }

        if (now.Cause is "worse" or "reminder")
        {
            return "acknowledged";
        }

        return now.Cause == was.Cause || now.Stay != was.Stay ? "cleared" : null;
    }

    /// <summary>The worse alarm gets a new id, because a receiver may drop a message whose id it has seen.</summary>
    private void Replace(Incident incident, Trouble trouble, Urgency was)
    {
        // The wait for a red alarm runs from when it turned red.
        bool hasTurnedRed = trouble.Urgency.IsRed() && !was.IsRed();
        Incident worse = IncidentOf(trouble) with
        {
            Since = hasTurnedRed ? time.GetUtcNow() : incident.Since,
            Hurried = [.. incident.Steps.Keys.Where(incident.MayHaveReached).Union(incident.Hurried)],
        };
        _book.Put(worse, hasTurnedRed ? TimeSpan.Zero : _book.AgeOf(incident));
        _book.Put(incident with { IsReplaced = true });
    }

    private void EndAlarm(Incident incident, AlarmEvent alarm, BedRow bed)
    {
        AlarmEvent? standing = bed.Alarms.FirstOrDefault(one => one.Alarm == alarm.Alarm);
        LogEntry? latest = standing is null ? board.LatestOf(bed.Sensor, bed.Bed, alarm.Alarm) : null;
        if (standing?.State == "acknowledged")
        {
            // An acknowledgement names no cause, and the message must still say which alarm it was.
            End(incident with { Event = standing, Told = alarm }, "acknowledged", standing.By);
        }
        else if (latest is { What: LogEntry.Acknowledge } or { Event.State: "acknowledged" })
        {
            End(incident, "acknowledged", latest.Event?.By ?? latest.By);
        }
        else
        {
            AlarmEvent? clearing = latest?.Event is { State: "cleared" } last && last.Seq >= alarm.Seq ? last : null;
            End(incident with { Event = standing ?? clearing ?? alarm, Told = alarm }, "cleared");
        }
    }

    private void End(Incident incident, string outcome, string? by = null) =>
        _book.Put(incident with { Outcome = outcome, Ended = time.GetUtcNow(), By = by });

    private Incident IncidentOf(Trouble trouble) =>
        new(Guid.NewGuid().ToString(), trouble.Kind, trouble.Sensor, trouble.Bed, trouble.Event, time.GetUtcNow())
        {
            Beds = trouble.Beds,
            Worst = trouble.Urgency,
        };
}
