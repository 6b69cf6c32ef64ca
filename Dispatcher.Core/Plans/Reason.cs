using BikeDispatch.Time;

namespace BikeDispatch.Plans;

/// <summary>The names are published in plans and stored in databases.</summary>
internal enum ReasonKind
{
    /// <summary>The stop is a draft, or was stored without a reason.</summary>
    None,
    Empty,
    Full,
    EmptySoon,
    FullSoon,
    Low,
    High,
    BikesForLater,
    RoomForLater,
    BikesInReserve,
    StandsInReserve,
    DepotLoad,
    DepotUnload,
    Home,
    NothingToMove,
    OutOfService,
    CollectBroken,
    HandInBroken,
    Ordered,
}

/// <summary>Why a stop is worth making.</summary>
/// <param name="Riders">How many the forecast turns away if no van comes.</param>
/// <param name="At">By when the station runs out, for the kinds that say so.</param>
internal readonly record struct Reason(ReasonKind Kind, int Riders = 0, Moment At = default)
{
    public bool HasTime => Kind is ReasonKind.EmptySoon or ReasonKind.FullSoon;

    public string InEnglish(CityCalendar calendar)
    {
        var text = Kind switch
        {
            ReasonKind.Empty => "empty now",
            ReasonKind.Full => "full now",
            ReasonKind.EmptySoon => $"empty by {calendar.LocalTimeOf(At):HH:mm}",
            ReasonKind.FullSoon => $"full by {calendar.LocalTimeOf(At):HH:mm}",
            ReasonKind.Low => "low on bikes",
            ReasonKind.High => "low on free stands",
            ReasonKind.BikesForLater => "bikes for later stops",
            ReasonKind.RoomForLater => "makes room in the van for later stops",
            ReasonKind.BikesInReserve => "extra bikes, in case it gets busy",
            ReasonKind.StandsInReserve => "extra free stands, in case it gets busy",
            ReasonKind.DepotLoad => "load bikes at the depot",
            ReasonKind.DepotUnload => "unload bikes at the depot",
            ReasonKind.Home => "home by the end of the shift",
            ReasonKind.NothingToMove => "nothing to move here now",
            ReasonKind.OutOfService => "out of service",
            ReasonKind.CollectBroken => "collect broken bikes",
            ReasonKind.HandInBroken => "take broken bikes to the depot",
            ReasonKind.Ordered => "sent by the dispatcher",
            _ => "",
        };
        return Riders == 0 ? text : $"{text}, about {Riders} {(Riders == 1 ? "rider" : "riders")} turned away";
    }
}
