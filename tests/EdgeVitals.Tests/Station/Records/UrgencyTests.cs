using EdgeVitals.Station.Records;
using static EdgeVitals.Tests.Station.SamplePayloads;

namespace EdgeVitals.Tests.Station.Records;

public class UrgencyTests
{
    [Fact]
    public void Alarms_OfEveryCause_HaveOneOrder_AndWordsForANurse()
    {
        (AlarmEvent Alarm, string Words)[] inOrder =
        [
            (NoBreathing(), "no breathing"),
            (Event("breathing_low", cause: "gasping"), "only gasping"),
            (Event("no_reading", "medium", "pulse_vanished"), "pulse vanished"),
            (Event("bed_empty", cause: "reminder") with { RemindsOf = "on_floor" }, "person on the floor"),
            (Event("pulse_high", cause: "reminder"), "pulse high"),
            (Event("bed_empty", cause: "left_bed"), "out of bed"),
            (Event("no_reading", "medium", "breathing_unseen"), "breathing not seen"),
            (Event("bed_empty", "medium", "getting_up"), "getting up"),
            (Event("breathing_high", "medium"), "breathing high"),
            (Event("camera_lost", "medium", "covered"), "camera covered"),
            (Event("bed_empty", "medium", "not_returned"), "not back in bed"),
            (NoBreathing() with { State = "acknowledged", Cause = null }, "no breathing"),
            (Event("camera_lost", "medium", "slow") with { State = "acknowledged" }, "camera too slow"),
            (Event("no_reading", "medium") with { Advisory = true }, "no pulse reading"),
        ];
        Assert.Equal(
            inOrder.Select(one => one.Words),
            inOrder.Select(one => one.Alarm).Reverse().OrderBy(Urgencies.RankOf).Select(AlarmWords.NameOf)
        );
        Assert.Equal(6, inOrder.Count(one => one.Alarm.IsHighAndUnanswered()));
    }
}
