namespace EdgeVitals.Core.Beds;

/// <summary>One bed's memory of whether it holds a patient. It outlasts pauses and camera faults.</summary>
internal sealed class Occupancy
{
    public Presence Presence { get; private set; }

    /// <summary>Someone was in the bed, and has not been seen to leave.</summary>
    public bool IsExpected { get; private set; }

    public bool HasBreathed { get; set; }

    public BedMemory Memory => new(IsExpected, HasBreathed);

    public void Begin(Presence presence)
    {
        Presence = presence;
        IsExpected = presence == Presence.InBed;
        HasBreathed = false;
    }

    public void Remember(BedMemory memory)
    {
        Presence = Presence.Unknown;
        IsExpected = memory.IsPatientExpected;
        HasBreathed = memory.HasBreathed;
    }

    public void Fill()
    {
        Presence = Presence.InBed;
        IsExpected = true;
    }

    /// <summary>The patient may have left unseen. They are still expected.</summary>
    public void LoseSight()
    {
        if (Presence == Presence.InBed)
        {
            Presence = Presence.Unknown;
        }
    }
}
