using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Alarms;

/// <summary>
/// The released overload of <c>BedAlarms.Update</c> that takes only two vitals, and guesses the presence from them.
/// Other programs may call it; the product does not.
/// </summary>
public class TwoVitalsTests
{
    private static readonly Vital Nobody = Vital.Silent(VitalStatus.NoSubject);

    private readonly BedAlarms _alarms = new(AlarmLimits.Of(Profile.Adult), new AlarmDelays(BedEmptySeconds: 20));
    private readonly List<string> _log = [];
    private int _second;

    [Fact]
    public void Pulse_PastItsLimit_Alarms()
    {
        Pass(100, Vital.Measured(131, 1), Vital.Measured(15, 1));
        Assert.Equal(["11 PulseHigh Active"], _log);
    }

    [Fact]
    public void Face_LostForAFewSeconds_PausesTheCountOfNoReading()
    {
        Silent(30, VitalStatus.Motion);
        Silent(5, VitalStatus.NoSubject);
        Silent(30, VitalStatus.LowLight);
        Assert.Equal(["65 NoReading Active"], _log);
    }

    [Fact]
    public void CoveredFace_OverABreathingChest_IsAPatientWithoutAReading()
    {
        Pass(100, Nobody, Vital.Measured(15, 1));
        Assert.Equal(["60 NoReading Active"], _log);
    }

    [Fact]
    public void Nobody_ByDayAndThenInTheDark_IsAnEmptyBed()
    {
        Silent(200, VitalStatus.NoSubject);
        Silent(200, VitalStatus.LowLight);
        Assert.Equal(["20 BedEmpty Active"], _log);
    }

    [Fact]
    public void Camera_Lost_RaisesItsOwnAlarmOnly()
    {
        Silent(200, VitalStatus.NoCamera);
        Assert.Equal(["10 CameraLost Active"], _log);
    }

    private void Silent(int seconds, VitalStatus reason) => Pass(seconds, Vital.Silent(reason), Vital.Silent(reason));

    private void Pass(int seconds, Vital pulse, Vital breathing)
    {
        for (int i = 0; i < seconds; i++)
        {
            List<Alarm> changes = [];
            _second++;
            _alarms.Update(pulse, breathing, changes);
            _log.AddRange(changes.Select(alarm => $"{_second} {alarm.Name} {alarm.State}"));
        }
    }
}
