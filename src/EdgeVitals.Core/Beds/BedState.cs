using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// What is believed of one bed: where its patient is, and how long they have not breathed. It is a pure function of
/// observations and commands, nothing else writes it, and it outlasts pauses and camera faults.
/// </summary>
public sealed class BedState
{
    /// <summary>Without pictures for longer than this, a patient could have left or come back unseen.</summary>
    private const int UnwatchedSeconds = 5;

    /// <summary>
    /// After a departure is noticed: a vital is the leaver's own, the bed is searched, and its blanket settles.
    /// </summary>
    private const int LingerSeconds = 2;
    private const int SearchSeconds = 6;
    private const int SettleSeconds = 12;

    /// <summary>Someone who has not breathed for this long does not get up: whoever left was somebody else.</summary>
    private const int TooStillToLeaveSeconds = 15;

    /// <summary>A still chest has been so for this long by the time that it is called still.</summary>
    private const int FirstStillSeconds = 3;

    /// <summary>
    /// A second in which the chest cannot be judged takes this much off the count. So it goes on through gaps and
    /// glare, and never adds up from glimpses.
    /// </summary>
    private const double DoubtSeconds = 0.5;

    /// <summary>A patient is out of bed once they have been seen beside it for this long.</summary>
    private const int OutSeconds = 3;

    private Whereabouts _whereabouts;
    private bool _hasBreathed;
    private bool _isChestHidden;
    private double _stillSeconds;
    private int _toldSeconds;
    private double _stillBeforeMoving;
    private long _blindSeconds;
    private long _outSeconds;
    private long _sinceLeaving = SettleSeconds;

    public Presence Presence => PresenceTable.PresenceOf(_whereabouts);

    /// <summary>Someone was in the bed, and has not been seen to leave.</summary>
    public bool IsPatientExpected => _whereabouts is not (Whereabouts.Unseen or Whereabouts.Away);

    public bool IsAdmitted { get; private set; }

    /// <summary>
    /// After a restart nothing shows that a chest is hidden, so its stillness must then mean nothing.
    /// </summary>
    public BedMemory Memory => new(IsPatientExpected, _hasBreathed && !_isChestHidden) { IsAdmitted = IsAdmitted };

    public void Admit() => Begin(Whereabouts.InBed, isAdmitted: true);

    public void Discharge() => Begin(Whereabouts.Away, isAdmitted: false);

    /// <summary>Takes up what <see cref="Memory"/> gave before a restart.</summary>
    public void Remember(BedMemory memory)
    {
        bool isExpected = memory.IsPatientExpected || memory.IsAdmitted;
        Begin(isExpected ? Whereabouts.OutOfSight : Whereabouts.Unseen, memory.IsAdmitted);
        _hasBreathed = memory.HasBreathed;
    }

    /// <summary>Call with each second's observation, in order.</summary>
    public BedReading Take(Observation seen)
    {
        FollowPresence(seen);
        FollowChest(seen);
        bool canStop = _hasBreathed && _whereabouts == Whereabouts.InBed && !seen.IsPaused;

        // What is told rises only in a second that shows the chest still, so no other second can raise an alarm.
        _toldSeconds = !canStop
            ? 0
            : Math.Min((int)_stillSeconds, seen.Chest == ChestSight.Still ? int.MaxValue : _toldSeconds);
        return new BedReading(seen.Bed, seen.Second, seen.Pulse.Vital, seen.Breathing.Vital)
        {
            Presence = seen.IsPaused ? Presence.Unknown : Presence,
            Posture = PersonOf(seen).Posture,
            IsSomeoneOnFloor = PersonOf(seen).IsSomeoneOnFloor,
            IsPatientExpected = IsPatientExpected,
            IsAdmitted = IsAdmitted,
            Activity = seen.Activity,
            SecondsWithoutBreath = _toldSeconds,
            IsGasping = canStop && seen.Chest == ChestSight.Gasping,
            IsCameraLost = seen.View == View.Lost,
            Observation = seen,
        };
    }

    /// <summary>What was last seen of a person no longer holds when nothing can be seen.</summary>
    private static PostureSighting PersonOf(Observation seen) =>
        seen.IsPaused || seen.View is View.Lost or View.Black or View.Covered ? default : seen.Person;

    private void Begin(Whereabouts whereabouts, bool isAdmitted)
    {
        _whereabouts = whereabouts;
        IsAdmitted = isAdmitted;
        _hasBreathed = false;
        _isChestHidden = false;
        _stillSeconds = 0;
        _stillBeforeMoving = 0;
        _sinceLeaving = SettleSeconds;
    }

    private void FollowPresence(Observation seen)
    {
        _sinceLeaving++;
        _blindSeconds = seen.View is View.Lost or View.Black or View.Covered ? _blindSeconds + 1 : 0;
        if (seen.IsPaused || _blindSeconds > UnwatchedSeconds)
        {
            Note(Sign.Unwatched, seen.IsPaused || seen.View == View.Lost || _whereabouts == Whereabouts.Leaving);
            Note(Sign.MayHaveReturned, IsAdmitted);
            return;
        }

        bool hasLeft = seen.Passage == Passage.Left && _stillBeforeMoving < TooStillToLeaveSeconds;
        _sinceLeaving = hasLeft ? 0 : _sinceLeaving;
        Note(Sign.Left, hasLeft);
        Note(Sign.MayHaveLeft, !hasLeft && seen.Passage is Passage.MayHaveLeft or Passage.Left);
        Note(Sign.Stirred, seen.Passage == Passage.Stirred && _sinceLeaving > SettleSeconds);
        Note(Sign.LayDown, seen.Passage == Passage.LayDown);
        Note(Sign.MoverGone, seen.Passage == Passage.MoverGone);

        bool hasVital = seen.Pulse.Kind == FindingKind.Measured || seen.Breathing.Kind == FindingKind.Measured;
        Note(Sign.Vital, hasVital && _sinceLeaving > LingerSeconds);
        Note(Sign.Face, seen.IsFaceInBed && _sinceLeaving >= SearchSeconds);
        FollowPerson(seen);
        Note(Sign.NobodyFound, _sinceLeaving >= SearchSeconds);
    }

    /// <summary>
    /// Breathing in the bed outweighs a skeleton beside it. A pulse does not, since a face has it anywhere.
    /// </summary>
    private void FollowPerson(Observation seen)
    {
        PostureSighting person = PersonOf(seen);

        // Whoever sits down on a bed that has no patient is a visitor.
        bool canBePatient = IsPatientExpected || IsAdmitted || person.Posture == Posture.Lying;
        Note(Sign.PersonInBed, person.Patient == PatientPlace.InBed && canBePatient && _sinceLeaving >= SearchSeconds);

        bool isOut = person.Patient == PatientPlace.OutOfBed && seen.Breathing.Kind != FindingKind.Measured;
        _outSeconds = isOut ? _outSeconds + 1 : 0;
        bool couldLeave = _stillBeforeMoving < TooStillToLeaveSeconds;
        if (_outSeconds >= OutSeconds && couldLeave)
        {
            Note(Sign.PersonOut, isSeen: true);
            _sinceLeaving = 0;
        }
    }

    private void Note(Sign sign, bool isSeen) =>
        _whereabouts = isSeen ? PresenceTable.Next(_whereabouts, sign) : _whereabouts;

    private void FollowChest(Observation seen)
    {
        bool isMeasured = seen.Breathing.Kind == FindingKind.Measured;
        _hasBreathed = IsPatientExpected && (_hasBreathed || isMeasured);
        _isChestHidden = seen.Chest == ChestSight.NotFound ? _isChestHidden : seen.Chest == ChestSight.Hidden;

        // A slow rate outlasts its last breath by many seconds, so only the chest itself starts the count again.
        _stillSeconds = seen.Chest switch
        {
            ChestSight.Still when _hasBreathed => Math.Max(FirstStillSeconds, _stillSeconds + 1),
            ChestSight.Moving or ChestSight.Gasping => 0,
            _ => Math.Max(0, _stillSeconds - DoubtSeconds),
        };
        _stillBeforeMoving = isMeasured ? 0 : Math.Max(_stillBeforeMoving, _stillSeconds);
    }
}
