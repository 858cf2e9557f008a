using EdgeVitals.Station.Board;

namespace EdgeVitals.Station.Escalation;

/// <summary>Reads from the board what calls for someone. One cause is one trouble.</summary>
internal static class TroubleFinder
{
    public static IEnumerable<Trouble> Alarms(WardSnapshot ward) =>
        from bed in ward.Beds
        from alarm in bed.Alarms
        where alarm.Sounds()
        group new Trouble(IncidentKind.Alarm, bed.Sensor, bed.Bed, alarm) { IsOfFace = bed.Face } by (
            bed.Sensor,
            Bed: alarm.Alarm == Trouble.SharedAlarm ? null : bed.Bed,
            alarm.Alarm
        ) into same
        select same.First() with
        {
            Beds = [.. same.Select(one => one.Bed!)],
        };

    /// <param name="isStarting">Connecting takes a moment, and is no fault yet.</param>
    public static IEnumerable<Trouble> Faults(WardSnapshot ward, bool isStarting, bool hasTwin)
    {
        if (!ward.HasBroker && !isStarting)
        {
            yield return new Trouble(IncidentKind.BrokerLost)
            {
                Title = "No broker",
                Detail = "No bed is monitored from here",
            };
        }

        // Without a broker every sensor is silent, and that is one fault.
        foreach (Trouble silence in ward.HasBroker ? Silences(ward) : [])
        {
            yield return silence;
        }

        foreach (BedRow bed in ward.Beds.Where(bed => bed.LostSetup is not null))
        {
            yield return new Trouble(IncidentKind.StateLost, bed.Sensor, bed.Bed)
            {
                Label = bed.Label,
                Title = "Sensor forgot its patient",
                Detail = "Admission and limits are gone. Open the bed to put them back",
            };
        }

        if (hasTwin)
        {
            yield return new Trouble(IncidentKind.TwoStations)
            {
                Title = "Two stations have this id",
                Detail = "Each misses events, and both may page. Have one renamed or stopped",
            };
        }

        foreach (Trouble loss in Losses(ward.Losses))
        {
            yield return loss;
        }
    }

    private static IEnumerable<Trouble> Silences(WardSnapshot ward) =>
        from bed in ward.Beds
        where bed.IsSilent()
        group bed by bed.Sensor into silent
        select new Trouble(IncidentKind.SensorSilent, silent.Key)
        {
            Beds = [.. silent.Select(bed => bed.Bed)],
            Title = silent.First() switch
            {
                { Clash: true } => "Two sensors have this id",
                { Offline: true } => "Sensor offline",
                { NeverHeard: true } => "Never heard from",
                _ => "No readings",
            },
            Detail = $"Not monitored: {string.Join(", ", silent.Select(bed => bed.Name))}",
        };

    private static IEnumerable<Trouble> Losses(UnnotedLosses losses)
    {
        if (losses.IsStoreLost)
        {
            yield return new Trouble(IncidentKind.StoreLost)
            {
                Title = "The station lost its history",
                Detail = "A bed with a dead sensor may be missing. Count the beds",
            };
        }

        if (losses.Events > 0)
        {
            const int Named = Board.Losses.MaxNamedBeds;
            string beds = string.Join(", ", losses.Beds.Take(Named)) + (losses.Beds.Count > Named ? " and more" : "");
            yield return new Trouble(IncidentKind.EventsLost)
            {
                Title = losses.Events == 1 ? "1 event never arrived" : $"{losses.Events} events never arrived",
                Detail = $"The history has gaps: {beds}",
            };
        }
    }
}
