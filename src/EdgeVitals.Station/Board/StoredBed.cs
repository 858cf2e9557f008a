using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Board;

/// <summary>What is kept of a bed over a restart.</summary>
/// <param name="Alarms">As the sensor lists them.</param>
/// <param name="ChangeOfPatient">The id of an admit or discharge whose reply has not come yet.</param>
internal sealed record StoredBed(
    string Sensor,
    string Name,
    IReadOnlyList<AlarmEvent> Alarms,
    Stay Stay,
    TimeSpan ClockOffset = default,
    bool IsRetired = false,
    string? ChangeOfPatient = null
)
{
    public const string KeyPrefix = "beds/";

    /// <summary>Only the station's settings know of it: no reading has ever come.</summary>
    public bool IsOnlyExpected { get; init; }

    public DateTimeOffset? RetiredAt { get; init; }

    /// <summary>The <c>seq</c> up to which every event has arrived, or has been reported as lost.</summary>
    public long? EventSeq { get; init; }

    /// <summary>Acknowledgements that the sensor could not be told of. They last until it is heard again.</summary>
    public IReadOnlyList<AlarmEvent> AnsweredHere { get; init; } = [];

    /// <summary>Alarms that sounded when the sensor lost its state. They sound on until someone answers.</summary>
    public IReadOnlyList<AlarmEvent> LostAlarms { get; init; } = [];

    public LostStay? Lost { get; init; }

    /// <summary>Every alarm that stands, the most urgent first.</summary>
    public IReadOnlyList<AlarmEvent> Standing() =>
        Alarms.Count + LostAlarms.Count == 0
            ? []
            :
            [
                .. Alarms
                    .Select(alarm => AnsweredHere.FirstOrDefault(answered => answered.Id == alarm.Id) ?? alarm)
                    .Concat(LostAlarms)
                    .OrderBy(Urgencies.RankOf)
                    .DistinctBy(alarm => alarm.Alarm),
            ];
}

/// <summary>A stay that its sensor has forgotten, kept until a nurse says whether the patient is the same.</summary>
/// <param name="Setup">The admission and the limits that were in force.</param>
/// <param name="Stay">Its history, which takes in what the sensor has sent since.</param>
internal sealed record LostStay(ListedBed Setup, Stay Stay);
