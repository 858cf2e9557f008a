using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Board;

/// <summary>
/// A bed as the broker has told of it. Each part is replaced whole, so a view of it can be written out after the lock
/// is let go.
/// </summary>
internal sealed class WatchedBed(WatchedSensor sensor, StoredBed stored, TimeProvider time)
{
    private readonly TileTrend _trend = new();
    private Vitals? _vitals;
    private long _vitalsAt = time.GetTimestamp(),
        _trendVersion,
        _setupVersion;
    private TimeSpan _lateBy;
    private bool _isOutOfTouch;

    /// <summary>
    /// The last list of alarms that could not be trusted to end one. It takes over at the next reading.
    /// </summary>
    private IReadOnlyList<AlarmEvent>? _doubted;

    /// <summary>When each standing event arrived, by its id.</summary>
    private Dictionary<string, DateTimeOffset> _arrivals = [];

    /// <summary>The board's version when the bed last changed.</summary>
    public long Version { get; set; }

    public string Sensor => sensor.Name;

    public string Name => Stored.Name;

    public string Key => $"{StoredBed.KeyPrefix}{sensor.Name}/{Name}";

    public StoredBed Stored { get; set; } = stored;

    public SensorClock Clock { get; } = new(stored.ClockOffset, time);

    public bool IsRetired => Stored.IsRetired;

    public bool IsUnheard { get; set; }

    /// <summary>From the station's settings.</summary>
    public string? OwnLabel { get; set; }

    /// <summary>What a nurse is shown in place of its id, if anything.</summary>
    public string? Label => OwnLabel ?? (sensor.Info?.AutoBeds == true ? $"{Name} seen by {Sensor}" : null);

    /// <summary>The <c>seq</c> of the latest event that the sensor is known to have made.</summary>
    public long LatestEventSeq =>
        Math.Max(_vitals?.EventSeq ?? 0, Stored.Alarms.Count == 0 ? 0 : Stored.Alarms.Max(alarm => alarm.Seq));

    public void Take(ReceivedMessage message, long version)
    {
        Version = version;
        switch (message)
        {
            case Vitals when sensor.IsClashing:
                _vitals = null;
                break;
            case Vitals vitals:
                Read(vitals);
                break;
            case StandingAlarms standing when sensor.IsClashing || _isOutOfTouch:
                // The list may be another box's, an old one from the broker's disk, or that of a box that lost its
                // state. It may add an alarm, but not end one.
                _doubted = standing.Alarms;
                Stand([.. standing.Alarms, .. Stored.Alarms]);
                break;
            case StandingAlarms standing:
                _doubted = null;
                Stand(standing.Alarms);
                break;
            case Withdrawal:
                _doubted = null;
                Stand([]);
                break;
            case SensorInfo:
                _setupVersion = version;
                if (sensor.Listing(Name) is { } listed && listed.Stay != Stored.Stay.Id)
                {
                    BeginStay(listed.Stay, time.GetUtcNow());
                }

                break;
            case Minute minute when Stored.Stay.Holds(minute) && _trend.Add(minute, time.GetUtcNow()):
                _trendVersion = version;
                break;
            case Order { Command: "admit" or "discharge" } order when Stored.Stay.Id is null:
                Stored = Stored with { ChangeOfPatient = order.Id };
                break;
            case Reply { Ok: true, Repeat: false, Id: { } id } when id == Stored.ChangeOfPatient:
                BeginStay(null, time.GetUtcNow());
                break;
            case AlarmEvent { State: "cleared" } ended:
                End(ended);
                break;
        }
    }

    /// <summary>The sensor or the broker has gone. Until the next reading, no list of alarms ends one.</summary>
    public void LoseTouch() => _isOutOfTouch = true;

    /// <summary>The sensor has forgotten its patient, their limits and their alarms.</summary>
    public void LoseState(ListedBed before, string? newStay)
    {
        LostStay lost = Stored.Lost ?? new LostStay(before, Stored.Stay);
        AlarmEvent[] sounding = [.. Stored.Standing().Where(alarm => alarm.Sounds() && alarm.Stay != newStay)];
        string?[] names = [.. lost.Stay.EarlierIds, lost.Stay.Id, newStay];
        Stand([.. Stored.Alarms.Where(alarm => alarm.Stay == newStay)]);
        BeginStay(newStay, time.GetUtcNow());
        _vitals = _vitals is null ? null : _vitals with { EventSeq = null };
        Stored = Stored with
        {
            Lost = lost with { Stay = lost.Stay with { EarlierIds = [.. names.OfType<string>().Distinct()] } },
            LostAlarms = sounding,
            EventSeq = null,
        };
    }

    /// <summary>The patient is the same, so the present stay takes in the history of the lost one.</summary>
    public void Resume(LostStay lost, string? id) =>
        Stored = Stored with { Lost = null, Stay = lost.Stay with { Id = id } };

    /// <summary>For an alarm that its sensor cannot be told of.</summary>
    public void Acknowledge(AlarmEvent alarm, string? by) =>
        Stored = Stored.LostAlarms.Contains(alarm)
            ? Stored with
            {
                LostAlarms = [.. Stored.LostAlarms.Where(lost => lost != alarm)],
            }
            : Stored with
            {
                AnsweredHere = [.. Stored.AnsweredHere, alarm with { State = "acknowledged", By = by }],
            };

    /// <summary>It is hidden, with its alarms, until a reading comes from it.</summary>
    public void Retire() => Stored = Stored with { IsRetired = true, RetiredAt = time.GetUtcNow() };

    /// <param name="since">
    /// The version that the page has; the parts that seldom change are left out if it has them.
    /// </param>
    public BedRow Row(long since)
    {
        BedRow status = Status();
        return status with
        {
            Shown = [.. status.Alarms.Select(alarm => ShownAlarm.Of(alarm, TimeOf(alarm), status.IsLost(alarm)))],
            Setup = _setupVersion > since || since == 0 ? status.Setup : null,
            Trend = _trendVersion > since || since == 0 ? _trend.Rows(time.GetUtcNow()) : null,
        };
    }

    /// <summary>All but what only a page needs.</summary>
    public BedRow Status()
    {
        ListedBed? listed = sensor.Listing(Name);
        long ageMs = (long)(time.GetElapsedTime(_vitalsAt) + _lateBy).TotalMilliseconds;
        Vitals? shown = sensor.IsClashing ? null : _vitals;
        return new BedRow(sensor.Name, Name, shown?.Pulse, shown?.Breathing, ageMs, Stored.Standing())
        {
            Label = Label,
            Face = sensor.Info?.AutoBeds == true,
            NeverHeard = Stored.IsOnlyExpected,
            LostAlarms = Stored.LostAlarms,
            LostSetup = Stored.Lost?.Setup,
            Presence = shown?.Presence,
            Posture = shown?.Posture,
            Activity = shown?.Activity,
            Clash = sensor.IsClashing,
            Offline = sensor.IsOffline,
            Unheard = IsUnheard,
            Simulated =
                _vitals?.Simulated == true
                || sensor.Info?.Simulated == true
                || Stored.Alarms.Any(alarm => alarm.Simulated),
            CommandsOff = sensor.Info?.Commands == false,
            Transient = sensor.IsTransient(Name),
            Problems = sensor.Problems.Count > 0 ? sensor.Problems : null,
            PauseMs = listed?.PausedUntil is { } end ? (long)Math.Max(0, Clock.Until(end).TotalMilliseconds) : null,
            Setup = listed,
        };
    }

    /// <summary>By the station's clock. An event cannot be later than its arrival.</summary>
    private DateTimeOffset TimeOf(AlarmEvent alarm)
    {
        DateTimeOffset arrival = _arrivals.TryGetValue(alarm.Id, out DateTimeOffset known) ? known : time.GetUtcNow();
        return Clock.ToStation(alarm.Time) is { } dated && dated < arrival ? dated : arrival;
    }

    private void Read(Vitals vitals)
    {
        _lateBy = Clock.Read(vitals);
        _vitals = vitals;
        _vitalsAt = time.GetTimestamp();
        IsUnheard = false;
        _isOutOfTouch = false;
        if (_doubted is not null)
        {
            Stand(_doubted);
            _doubted = null;
        }

        if (IsRetired)
        {
            _setupVersion = _trendVersion = Version;
        }

        if (IsRetired || Stored.IsOnlyExpected || Clock.Offset != Stored.ClockOffset)
        {
            Stored = Stored with
            {
                IsRetired = false,
                IsOnlyExpected = false,
                RetiredAt = null,
                ClockOffset = Clock.Offset,
            };
        }

        if (Stored.AnsweredHere.Count > 0 && _lateBy == TimeSpan.Zero)
        {
            Stored = Stored with { AnsweredHere = [] };
        }

        if (Stored.EventSeq is null && vitals.EventSeq is not null)
        {
            Stored = Stored with { EventSeq = vitals.EventSeq };
        }
    }

    private void Stand(IEnumerable<AlarmEvent> alarms)
    {
        AlarmEvent[] standing =
        [
            .. alarms
                .Where(alarm => alarm.State != "cleared")
                .DistinctBy(alarm => alarm.Alarm)
                .Select(alarm => alarm with { Sensor = sensor.Name, Bed = Name }),
        ];
        if (standing.SequenceEqual(Stored.Alarms))
        {
            return;
        }

        // A lost alarm gives way once the sensor has raised it anew, as urgent as it was.
        bool IsRaisedAnew(AlarmEvent lost) =>
            standing.Any(alarm => alarm.Alarm == lost.Alarm && Urgencies.UrgencyOf(alarm) <= Urgencies.UrgencyOf(lost));
        Stored = Stored with
        {
            Alarms = standing,
            LostAlarms = [.. Stored.LostAlarms.Where(lost => !IsRaisedAnew(lost))],
        };
        _arrivals = standing
            .Concat(Stored.LostAlarms)
            .DistinctBy(alarm => alarm.Id)
            .ToDictionary(alarm => alarm.Id, alarm => _arrivals.GetValueOrDefault(alarm.Id, time.GetUtcNow()));
    }

    private void End(AlarmEvent ended)
    {
        if (_doubted is not null && !sensor.IsClashing)
        {
            Stand(Stored.Alarms.Where(alarm => alarm.Alarm != ended.Alarm || alarm.Seq > ended.Seq));
        }

        // This is how a sensor that names no stays tells of a new patient.
        if (ended.Reason is "admit" or "discharge" && Stored.Stay.Id is null && ended.Time >= Stored.Stay.Began)
        {
            BeginStay(null, ended.Time.AddMilliseconds(1));
        }
    }

    private void BeginStay(string? id, DateTimeOffset began)
    {
        Stored = Stored with { Stay = new Stay(id, began), ChangeOfPatient = null, Lost = null };
        _trend.Clear();
        _trendVersion = Version;
    }
}
