namespace BikeDispatch.Host.Adapters.Programs;

/// <summary>Why a stop that a program asked for was trimmed or dropped. The names are published.</summary>
internal enum CorrectionReason
{
    TooFewBikes,
    TooLittleRoom,
    NoTimeLeft,
    StationClosed,
    OutsideZone,
    Unconfirmed,
    NothingToMove,
    NoPinnedStop,
    VanNotListed,
}

/// <summary>How often stops were corrected for one reason.</summary>
/// <param name="Trimmed">Stops that were kept, with fewer bikes.</param>
/// <param name="Example">The earliest of them, in words. It starts with its date and time.</param>
internal sealed record Correction(CorrectionReason Reason, long Trimmed, long Dropped, string Example)
{
    public string Explanation =>
        Reason switch
        {
            CorrectionReason.TooFewBikes => "the van would have too few bikes to unload",
            CorrectionReason.TooLittleRoom => "the van would have too little room to load",
            CorrectionReason.NoTimeLeft => "the van would not be home by the end of its shift",
            CorrectionReason.StationClosed => "the station is not open",
            CorrectionReason.OutsideZone => "the station is outside the van's zone",
            CorrectionReason.Unconfirmed => "the station's count has yet to show the last van's work",
            CorrectionReason.NothingToMove => "the stop has no bikes to move, and no broken ones",
            CorrectionReason.NoPinnedStop => "pinnedBikes was given for a van with no pinned stop",
            _ => "the van was not in the decide line",
        };

    /// <summary>The same in any order, so that it does not depend on the threads.</summary>
    public Correction Plus(Correction other) =>
        new(
            Reason,
            Trimmed + other.Trimmed,
            Dropped + other.Dropped,
            string.CompareOrdinal(Example, other.Example) <= 0 ? Example : other.Example
        );
}
