using BikeDispatch.Demand;
using BikeDispatch.Fines;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.Alerts;

/// <summary>The stations in service that are empty or full, or soon will be.</summary>
internal static class UpcomingShortages
{
    /// <summary>The soonest first.</summary>
    public static IEnumerable<UpcomingShortage> FindIn(Snapshot snapshot)
    {
        if (snapshot.Now is not { } now)
            return [];
        var outlook = snapshot.OutlookAt(now);
        var stations = snapshot.Stations;
        var found = new List<UpcomingShortage>();
        foreach (var station in snapshot.City.StationPlaces.Except(stations.OutOfService))
        {
            var bikes = stations.Bikes[station.Index];
            var present = PresentShortage(stations.Outages[station.Index]);
            if (
                UpcomingShortage.Find(outlook, station, bikes, stations.StandsAt(station), now, present) is { } shortage
            )
            {
                found.Add(shortage);
            }
        }
        return found.OrderBy(shortage => shortage.At).ThenByDescending(shortage => shortage.Riders);
    }

    private static (Shortage Kind, Moment Since)? PresentShortage(Outage outage) =>
        outage switch
        {
            { EmptySince: { } since } => (Shortage.Empty, since),
            { FullSince: { } since } => (Shortage.Full, since),
            _ => null,
        };
}
