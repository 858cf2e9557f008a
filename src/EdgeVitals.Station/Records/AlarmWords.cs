namespace EdgeVitals.Station.Records;

/// <summary>What the board, a pager and the report call an alarm.</summary>
internal static class AlarmWords
{
    /// <summary>In lower case, to follow a bed's name. An alarm of a later release is named as it is spelt.</summary>
    public static string NameOf(AlarmEvent alarm) =>
        Urgencies.UrgencyOf(alarm) switch
        {
            Urgency.NoBreathing => "no breathing",
            Urgency.Gasping => "only gasping",
            Urgency.PulseVanished => "pulse vanished",
            Urgency.OnFloor => "person on the floor",
            Urgency.LeftBed => "out of bed",
            Urgency.BreathingUnseen => "breathing not seen",
            Urgency.GettingUp => "getting up",
            Urgency.BedEmpty when alarm.RootCause() == "not_returned" => "not back in bed",
            Urgency.Blind when alarm.RootCause() == "covered" => "camera covered",
            Urgency.Blind when alarm.RootCause() == "slow" => "camera too slow",
            Urgency.Advisory when alarm.Alarm == "bed_empty" => "away from bed",
            Urgency.Advisory when alarm.RootCause() == "breathing_unseen" => "breathing not seen",
            Urgency.Advisory when alarm.Alarm == "no_reading" => "no pulse reading",
            _ => alarm.Alarm.Replace('_', ' '),
        };
}
