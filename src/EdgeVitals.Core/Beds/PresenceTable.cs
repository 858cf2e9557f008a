namespace EdgeVitals.Core.Beds;

/// <summary>Where a bed's patient is believed to be.</summary>
internal enum Whereabouts
{
    /// <summary>Nobody has been seen since the start.</summary>
    Unseen,

    /// <summary>Something moved in the bed, and has given no vital yet.</summary>
    Stirring,
    InBed,

    /// <summary>They seem to have gone, and the bed is being searched for them.</summary>
    Leaving,

    /// <summary>They may have left or come back unseen, and are expected in the bed.</summary>
    OutOfSight,
    Away,

    /// <summary>Someone is in the bed that was empty, and has given no vital yet.</summary>
    Returned,
}

/// <summary>What can change the belief.</summary>
internal enum Sign
{
    Vital,
    Face,

    /// <summary>A body is seen on the mattress.</summary>
    PersonInBed,

    /// <summary>The patient is seen beside the bed, or on the floor.</summary>
    PersonOut,
    Stirred,
    LayDown,
    MoverGone,
    Left,
    MayHaveLeft,

    /// <summary>The search after a departure has found nobody.</summary>
    NobodyFound,

    /// <summary>The bed has not been looked at for long enough to leave it.</summary>
    Unwatched,

    /// <summary>The bed of an admitted patient cannot be seen, so they could come back to it unseen.</summary>
    MayHaveReturned,
}

/// <summary>Every way in which presence changes. Stillness is no sign, so it never empties a bed.</summary>
internal static class PresenceTable
{
    public static Whereabouts Next(Whereabouts now, Sign sign) =>
        (now, sign) switch
        {
            (_, Sign.Vital) => Whereabouts.InBed,
            (_, Sign.PersonOut) => Whereabouts.Away,

            (Whereabouts.Unseen, Sign.PersonInBed) => Whereabouts.Stirring,
            (Whereabouts.Away, Sign.PersonInBed) => Whereabouts.Returned,
            (Whereabouts.Leaving or Whereabouts.OutOfSight, Sign.PersonInBed) => Whereabouts.InBed,

            (Whereabouts.Unseen, Sign.Stirred) => Whereabouts.Stirring,
            (Whereabouts.Unseen, Sign.Left) => Whereabouts.Away,

            (Whereabouts.Stirring, Sign.MoverGone) => Whereabouts.Unseen,
            (Whereabouts.Returned, Sign.MoverGone) => Whereabouts.Away,

            (Whereabouts.Leaving, Sign.Face) => Whereabouts.InBed,
            (Whereabouts.Leaving, Sign.NobodyFound) => Whereabouts.Away,

            (Whereabouts.OutOfSight, Sign.Stirred) => Whereabouts.InBed,

            (Whereabouts.Away, Sign.Stirred or Sign.LayDown) => Whereabouts.Returned,
            (Whereabouts.Away, Sign.MayHaveReturned) => Whereabouts.OutOfSight,

            (not (Whereabouts.Unseen or Whereabouts.Away), Sign.Left) => Whereabouts.Leaving,
            (not (Whereabouts.Unseen or Whereabouts.Away), Sign.MayHaveLeft or Sign.Unwatched) =>
                Whereabouts.OutOfSight,
            _ => now,
        };

    public static Presence PresenceOf(Whereabouts whereabouts) =>
        whereabouts switch
        {
            Whereabouts.Unseen or Whereabouts.OutOfSight => Presence.Unknown,
            Whereabouts.Away => Presence.Empty,
            _ => Presence.InBed,
        };
}
