using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// Readings from a trace of mean colours. With no picture there is no breathing, and no light or motion to cancel.
/// </summary>
public sealed class TraceMonitor(Site site, string method)
{
    private readonly PulseMonitor _pulse = new(site, gridSide: 1, method);
    private readonly SecondClock _clock = new();

    /// <summary>
    /// Appends a reading for each whole second that the time has reached. Colours are on a scale of 0 to 255.
    /// </summary>
    public void Push(double timeSeconds, Rgb colour, List<BedReading> readings)
    {
        if (_clock.Accepts(timeSeconds) && float.IsFinite(colour.Luma))
        {
            Emit(timeSeconds, readings);
            _clock.NoteInput(timeSeconds);
            _pulse.Push(timeSeconds, [Math.Max(0, colour.R), Math.Max(0, colour.G), Math.Max(0, colour.B)], [], []);
        }
    }

    /// <summary>The trace has ended: appends its last second if that is all but complete.</summary>
    public void Finish(List<BedReading> readings) =>
        Emit(Math.Max(0, _clock.LastInput + SecondClock.EndSlackSeconds), readings);

    public BedView Describe() => _pulse.Describe(new BedView { Bed = BedPlan.DefaultId });

    private void Emit(double timeSeconds, List<BedReading> readings)
    {
        while (_clock.TryTick(timeSeconds, out long second))
        {
            Vital pulse =
                _clock.IsStale(second) ? Vital.Silent(VitalStatus.NoCamera)
                : site == Site.Body ? Vital.Silent(VitalStatus.NoSubject)
                : _pulse.Read();
            readings.Add(new BedReading(BedPlan.DefaultId, second, pulse, Vital.Silent(VitalStatus.NoSubject)));
        }
    }
}
