using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>Turns each poll's rows into counts, and decides where vans may work although riders may not.</summary>
internal sealed class CountInterpreter
{
    /// <summary>A system closes over several polls. A station that stopped earlier than this has a fault.</summary>
    private const int LongestClosingSeconds = 30 * Seconds.PerMinute;

    /// <summary>How long a van keeps its stop, or its order, at a station that is absent.</summary>
    private const int AbsenceIgnoredSeconds = 5 * Seconds.PerMinute;

    /// <summary>Since when each station has been out of service by itself, and not with the whole system.</summary>
    private readonly Dictionary<string, Moment> outSince = [];

    /// <returns>In the city's order. Null where the poll says nothing that can be used.</returns>
    public PolledCount?[] CountsIn(StationRows rows, Snapshot snapshot, Moment now)
    {
        var city = snapshot.City;
        var closure = SystemClosure.Of(rows.All, snapshot.Stations.Bikes.Sum(), snapshot.Stations.AllBroken.Sum());
        var counts = new StockReader(rows, closure, snapshot).Read();
        // With no record of the day before, there is no telling which stations have a fault.
        var opensAll = closure.IsClosed && 4 * city.StationPlaces.Count(HasFault) > 3 * counts.Length;
        var destinations = DestinationsIn(snapshot);
        foreach (var station in city.StationPlaces)
        {
            if (counts[station.Index] is not { } count)
                continue;
            var isClosedWithSystem = closure.IsClosed && !count.IsAbsent && (opensAll || !HasFault(station));
            if (count.InService || isClosedWithSystem)
                outSince.Remove(city.IdOf(station));
            else
                outSince[city.IdOf(station)] = OutSince(station);

            var keepsVan =
                count.IsAbsent && destinations.Contains(station) && now - OutSince(station) < AbsenceIgnoredSeconds;
            if (!count.InService && (isClosedWithSystem || keepsVan))
                counts[station.Index] = count with { VansMayWork = true };
        }
        return counts;

        bool HasFault(Place station) => now - OutSince(station) > LongestClosingSeconds;

        // One that was out before the service started counts as out for long.
        Moment OutSince(Place station)
        {
            // The clock may have been set back since.
            if (outSince.TryGetValue(city.IdOf(station), out var since))
                return Moment.Min(since, now);
            return snapshot.Stations.RefusingVans.Contains(station) ? default : now;
        }
    }

    private static HashSet<Place> DestinationsIn(Snapshot snapshot)
    {
        var places = new HashSet<Place>();
        foreach (var van in snapshot.Vans)
        {
            if (van.State.Report.Pinned)
                places.Add(van.State.Report.Place);
            if (van.State.Orders.NextStop is { } ordered)
                places.Add(ordered.Place);
        }
        return places;
    }
}
