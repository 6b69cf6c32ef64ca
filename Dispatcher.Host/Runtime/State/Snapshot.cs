using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.State;

internal sealed record VanSnapshot(
    VanState State,
    Duty? Duty,
    Plan Plan,
    Moment? LastHeard,
    Moment? SilentSince,
    BreakWindow? OwedBreak
);

/// <summary>
/// The running city after one commit: what it is, and what the dispatcher believes of it. A snapshot never changes, so
/// readers need no lock. Places and vans are indices into its own <see cref="City"/>, and mean nothing in another's.
/// </summary>
internal sealed record Snapshot
{
    public required ServedCity Served { get; init; }

    /// <summary>Changes whenever the city or its demand does.</summary>
    public required string CityVersion { get; init; }

    /// <summary>Null until the first message.</summary>
    public required Moment? Now { get; init; }
    public required Weather Weather { get; init; }
    public required int DepotBikes { get; init; }
    public required StationsSnapshot Stations { get; init; }

    /// <summary>In the city's order.</summary>
    public required IReadOnlyList<VanSnapshot> Vans { get; init; }

    /// <summary>The ids of the vans that the city once had.</summary>
    public required IReadOnlyList<string> RemovedVans { get; init; }

    /// <summary>The time of the last status, or else of the first message.</summary>
    public required Moment? FeedSilentSince { get; init; }

    /// <summary>The roads at the pace learnt so far.</summary>
    public required Travel Travel { get; init; }
    public required Learnt Learnt { get; init; }
    public required Failures Failures { get; init; }

    public City City => Served.City;

    public VanSnapshot Van(VanIndex van) => Vans[van.Value];

    /// <summary>The demand from the start of the day that holds this time.</summary>
    public Outlook OutlookAt(Moment now) => Served.Forecast.From(City.Calendar.DateOf(now), Weather);
}
