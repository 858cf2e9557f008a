using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Board;

/// <summary>
/// Takes a sensor's <c>info</c>, and compares it with the last: that shows a lost state, and what was done from
/// elsewhere. One caller at a time.
/// </summary>
internal sealed class InfoIntake(KnownSensors known, EventLog log, BoardVersion version)
{
    private const string Elsewhere = "not from this station";

    /// <summary>A pause that ends this close to its time has run out.</summary>
    private static readonly TimeSpan PauseSlack = TimeSpan.FromSeconds(3);

    /// <summary>The station's own commands that are under way. Whoever sent them logs them.</summary>
    public List<(string Sensor, string Bed, string Command)> OwnCommands { get; } = [];

    /// <summary>
    /// A bed that is no longer listed stays, as a fault: a slip in the settings must not take a patient off the board.
    /// </summary>
    public bool Take(WatchedSensor sensor, SensorInfo info)
    {
        SensorInfo? last = sensor.Info;
        List<WatchedBed> places = [.. sensor.Beds.Values.Where(bed => sensor.IsTransient(bed.Name))];
        sensor.Info = info;
        foreach (WatchedBed place in places.Where(place => sensor.Listing(place.Name) is null))
        {
            known.Remove(sensor, place);
            version.NoteRemoval();
        }

        known.Save(sensor);
        foreach (ListedBed before in last?.Beds ?? [])
        {
            if (sensor.Listing(before.Id) is { } now && sensor.Beds.TryGetValue(before.Id, out WatchedBed? bed))
            {
                bed.Version = version.Current;
                Compare(sensor, bed, before, now, HasLostState(last!, info, bed, before, now));
            }
        }

        string[] beds =
        [
            .. info.Beds.Select(listed => listed.Id).Where(id => !sensor.IsTransient(id)).Union(sensor.Beds.Keys),
        ];
        return beds.All(bed => known.Tell(sensor, bed, info, version.Current));
    }

    /// <summary>
    /// A sensor before version 0.3 does not name its state. There, a loss shows as a restart after which a patient, or
    /// an alarm, has gone without a word.
    /// </summary>
    private static bool HasLostState(SensorInfo last, SensorInfo info, WatchedBed bed, ListedBed before, ListedBed now)
    {
        if (before.Stay is null || now.Stay is null || before.Stay == now.Stay)
        {
            return false;
        }

        if (last.StateId is not null && info.StateId is not null)
        {
            return last.StateId != info.StateId;
        }

        bool hadSomething = before.Admitted || before.PatientLimits || bed.Stored.Alarms.Count > 0;
        return hadSomething && last.Started != info.Started && !now.Admitted && !now.PatientLimits;
    }

    private void Compare(WatchedSensor sensor, WatchedBed bed, ListedBed before, ListedBed now, bool hasLostState)
    {
        if (bed.Stored.Lost is { } lost && lost.Setup.Stay == now.Stay)
        {
            // The box that holds the stay is back.
            bed.Resume(lost, now.Stay);
            bed.Stored = bed.Stored with { EventSeq = null };
            known.Save(bed);
        }
        else if (sensor.IsClashing || sensor.IsTransient(bed.Name) || before.Stay is null)
        {
            return;
        }
        else if (hasLostState)
        {
            bed.LoseState(before, now.Stay);
            known.Save(bed);
            log.Note(LogEntry.StateLost, bed.Sensor, bed.Name);
        }
        else if (before.Stay != now.Stay)
        {
            // The stay begins first, so that it holds this entry.
            known.Tell(sensor, bed.Name, sensor.Info!, version.Current);

            // What changed while the station was off has no known time.
            if (!bed.IsUnheard)
            {
                NoteUnlessOwn(bed, now.Admitted ? "admit" : "discharge", Elsewhere);
            }
        }
        else
        {
            CompareWithinStay(bed, before, now);
        }
    }

    private void CompareWithinStay(WatchedBed bed, ListedBed before, ListedBed now)
    {
        if (now.DescribeLimits() is { } limits && limits != before.DescribeLimits())
        {
            NoteUnlessOwn(bed, "set_limits", $"{Elsewhere}: {limits}");
        }

        if (now.PausedUntil is { } end)
        {
            // A sensor that restarts takes its pause up again, with an end that is rounded anew.
            if (before.PausedUntil is not { } earlier || (end - earlier).Duration() > PauseSlack)
            {
                double minutes = Math.Max(1, Math.Round(bed.Clock.Until(end).TotalMinutes));
                NoteUnlessOwn(bed, "pause", $"{Elsewhere}: for {minutes} min");
            }
        }
        else if (before.PausedUntil is { } due && bed.Clock.Until(due) > PauseSlack)
        {
            NoteUnlessOwn(bed, "resume", Elsewhere);
        }
        else if (before.PausedUntil is not null)
        {
            log.Note(LogEntry.PauseEnded, bed.Sensor, bed.Name);
        }
    }

    private void NoteUnlessOwn(WatchedBed bed, string command, string detail)
    {
        if (!OwnCommands.Contains((bed.Sensor, bed.Name, command)))
        {
            log.Note(command, bed.Sensor, bed.Name, detail: detail);
        }
    }
}
