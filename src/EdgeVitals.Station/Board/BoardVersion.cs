namespace EdgeVitals.Station.Board;

/// <summary>Counts the board's changes, so that a page can ask for those that it lacks.</summary>
internal sealed class BoardVersion
{
    public long Current { get; private set; } = 1;

    /// <summary>When a bed last left the board. A page from before then must start again.</summary>
    public long OfRemoval { get; private set; }

    /// <summary>When a sensor last went offline, or came back.</summary>
    public long OfAvailability { get; private set; }

    public long Next() => ++Current;

    public void NoteRemoval() => OfRemoval = Next();

    public void NoteAvailability() => OfAvailability = Next();
}
