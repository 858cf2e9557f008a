using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Alarms;

/// <summary>A camera that gives no pictures, too few, or none of the room. It clears by itself.</summary>
internal sealed class CameraAlarm(int lostSeconds) : AlarmRule(AlarmName.CameraLost)
{
    /// <summary>Someone may stand before the lens for a moment, and a network may stall for a little longer.</summary>
    private const int CoveredSeconds = 20;
    private const int SlowSeconds = 30;

    private Absence _pictures;

    /// <param name="fault">Null while the pictures serve.</param>
    public void Update(View? fault, List<Alarm> changes)
    {
        _pictures.Add(fault is null);
        (int delay, AlarmCause? cause) = fault switch
        {
            View.Covered => (Math.Max(lostSeconds, CoveredSeconds), AlarmCause.Covered),
            View.Slow => (Math.Max(lostSeconds, SlowSeconds), AlarmCause.Slow),
            _ => (lostSeconds, (AlarmCause?)null),
        };
        if (_pictures.HasEnded)
        {
            base.Reset(changes);
        }
        else if (fault is not null && _pictures.Seconds >= delay && Standing is null)
        {
            Become(new Alarm(Name, AlarmPriority.Medium, AlarmState.Active) { Cause = cause }, changes);
        }
    }

    public override void Reset(List<Alarm> changes)
    {
        base.Reset(changes);
        _pictures = default;
    }
}
