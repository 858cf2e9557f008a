using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Alarms;

/// <summary>How far a patient who must not get up alone has got.</summary>
internal enum ExitStage
{
    /// <summary>They rest, or were already sitting or out of bed when the watch began.</summary>
    None,
    Sitting,

    /// <summary>They are on the bed's edge, or just off it.</summary>
    AtEdge,
    Out,
}

/// <summary>
/// Follows a bed exit from the moment that the watch begins or a pause ends. What a nurse has left behind, such as a
/// patient who sits up for a meal or is in a chair, is no exit.
/// </summary>
internal struct ExitWatch
{
    /// <summary>
    /// A patient who is not seen sitting within this time of the start was left lying, perhaps under a blanket.
    /// </summary>
    private const int StartSeconds = 6;

    /// <summary>
    /// A patient who cannot be made out is taken to have lain down again after breathing calmly for this long.
    /// </summary>
    private const int CalmSeconds = 15;

    private int _seconds;
    private int _calmSeconds;
    private bool _wasLeftSitting;
    private bool _wasInBed;

    public ExitStage Stage { get; private set; }

    /// <summary>Call once a second while the watch is on.</summary>
    public void Add(BedReading reading)
    {
        _seconds = Math.Min(_seconds + 1, StartSeconds + 1);
        _wasInBed |= reading.Presence == Presence.InBed;
        bool isSitting = reading.Posture == Posture.Sitting;
        _wasLeftSitting =
            reading.Posture != Posture.Lying && (_wasLeftSitting || (isSitting && _seconds <= StartSeconds));
        _calmSeconds = reading is { Posture: Posture.Unknown, Breathing.Bpm: not null } ? _calmSeconds + 1 : 0;
        bool isOffTheBed = reading.Observation?.Person.Patient == PatientPlace.OutOfBed;
        Stage = reading switch
        {
            { Presence: Presence.Empty } => _wasInBed ? ExitStage.Out : ExitStage.None,
            { Posture: Posture.OnEdge } => ExitStage.AtEdge,
            _ when isOffTheBed && _wasInBed => ExitStage.AtEdge,
            { Posture: Posture.Sitting } => _wasLeftSitting ? ExitStage.None : ExitStage.Sitting,
            { Posture: Posture.Lying } => ExitStage.None,
            _ when Stage == ExitStage.Out || _calmSeconds >= CalmSeconds => ExitStage.None,
            _ => Stage,
        };
    }
}
