using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>What is gone for good from the station's history, and has not been noted by anyone.</summary>
/// <param name="Beds">The first few beds whose events are missing.</param>
internal sealed record UnnotedLosses(bool IsStoreLost, long Events, IReadOnlyList<string> Beds);

/// <summary>Keeps each loss on the board, over restarts, until someone notes it. One caller at a time.</summary>
internal sealed class Losses(StationStore store, EventLog log)
{
    public const int MaxNamedBeds = 4;

    private const string Key = "losses";

    private string? _reportedFile;

    public UnnotedLosses Unnoted { get; private set; } =
        store.Load<UnnotedLosses>(Key).SingleOrDefault() ?? new UnnotedLosses(false, 0, []);

    /// <summary>Counts the lost events since the start.</summary>
    public long Events { get; private set; }

    public void CheckStore()
    {
        if (store.SetAsideAs != _reportedFile)
        {
            _reportedFile = store.SetAsideAs;
            log.Note(LogEntry.StoreLost, detail: $"it is kept as {Path.GetFileName(_reportedFile)}");
            Keep(Unnoted with { IsStoreLost = true });
        }
    }

    public void AddGap(WatchedBed bed, long firstSeq, long lastSeq)
    {
        long count = lastSeq - firstSeq + 1;
        Events += count;
        log.Note(
            LogEntry.EventsLost,
            bed.Sensor,
            bed.Name,
            detail: count == 1 ? $"number {firstSeq}" : $"{count}: numbers {firstSeq} to {lastSeq}"
        );
        Keep(
            Unnoted with
            {
                Events = Unnoted.Events + count,
                Beds = [.. Unnoted.Beds.Union([bed.Label ?? bed.Name]).Take(MaxNamedBeds + 1)],
            }
        );
    }

    public void NoteStore() => Keep(Unnoted with { IsStoreLost = false });

    public void NoteEvents() => Keep(Unnoted with { Events = 0, Beds = [] });

    private void Keep(UnnotedLosses unnoted)
    {
        Unnoted = unnoted;
        store.Save(Key, unnoted);
    }
}
