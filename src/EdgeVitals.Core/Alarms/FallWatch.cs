using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Alarms;

/// <summary>
/// The causes of <see cref="AlarmName.BedEmpty"/> that are about a fall: someone on the floor, and a bed exit. The
/// gravest one is the alarm's. The two red ones latch: they end only when they are over and have been acknowledged.
/// </summary>
internal sealed class FallWatch
{
    /// <summary>Someone on the floor is found again within this time, after a restart or behind a helper.</summary>
    private const int OffFloorSeconds = 15;

    private ExitWatch _exit;
    private ExitStage _lastStage;
    private int _secondsOffFloor;
    private int _secondsBack;
    private int _secondsAtRest;

    public bool IsBedExitOn { get; set; }

    public static bool IsLatched(Alarm? alarm) =>
        alarm is { Trouble: AlarmCause.OnFloor or AlarmCause.LeftBed, State: AlarmState.Active };

    /// <summary>Call once a second.</summary>
    /// <returns>The cause that is to sound anew, if there is one.</returns>
    public AlarmCause? Update(BedReading reading, Alarm? standing)
    {
        if (IsBedExitOn)
        {
            _exit.Add(reading);
        }
        else
        {
            _exit = default;
        }

        bool hasGoneFurther = _exit.Stage > _lastStage;
        _lastStage = _exit.Stage;
        _secondsOffFloor = reading.IsSomeoneOnFloor ? 0 : _secondsOffFloor + 1;
        _secondsBack = reading.Presence == Presence.InBed || !IsBedExitOn ? _secondsBack + 1 : 0;
        _secondsAtRest = _exit.Stage == ExitStage.None ? _secondsAtRest + 1 : 0;

        AlarmCause? trouble = standing?.Trouble;
        if (reading.IsSomeoneOnFloor || trouble == AlarmCause.OnFloor)
        {
            return trouble == AlarmCause.OnFloor ? null : AlarmCause.OnFloor;
        }

        return _exit.Stage switch
        {
            _ when !hasGoneFurther || IsLatched(standing) => null,
            ExitStage.Out => AlarmCause.LeftBed,
            _ when trouble == AlarmCause.LeftBed => null,
            _ when trouble == AlarmCause.GettingUp && standing!.State == AlarmState.Active => null,
            _ => AlarmCause.GettingUp,
        };
    }

    /// <summary>Whether the standing alarm is one of these, and must go on standing.</summary>
    public bool Holds(Alarm? standing) =>
        IsLatched(standing)
        || standing?.Trouble switch
        {
            AlarmCause.OnFloor => _secondsOffFloor < OffFloorSeconds,
            AlarmCause.LeftBed => _secondsBack < Absence.RecoverySeconds,
            AlarmCause.GettingUp => _secondsAtRest < Absence.RecoverySeconds,
            _ => false,
        };

    /// <summary>For a pause, and for a change of patient.</summary>
    public void Restart()
    {
        _exit = default;
        _lastStage = ExitStage.None;
    }
}
