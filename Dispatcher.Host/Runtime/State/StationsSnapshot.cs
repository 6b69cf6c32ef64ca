using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Fines;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.State;

/// <summary>What is believed of every station after one commit. Counts and times are in the city's order.</summary>
internal sealed class StationsSnapshot
{
    public StationsSnapshot(Dispatcher dispatcher, IReadOnlyList<Outage> outages, IReadOnlyList<StockSample> stockToday)
    {
        var stations = dispatcher.City.StationPlaces;
        var stock = dispatcher.Stock;
        Bikes = stations.Select(stock.Bikes).ToArray();
        Counted = stations.Select(dispatcher.CountOf).ToArray();
        FreeStands = stations.Select(stock.FreeStands).ToArray();
        Broken = stations.Select(stock.Broken).ToArray();
        AllBroken = stations.Select(dispatcher.BrokenAt).ToArray();
        CountedBroken = stations.Select(dispatcher.BrokenCountOf).ToArray();
        LastHeard = stations.Select(station => stock.LastHeard(station).Time).ToArray();

        var avoided = stations.Where(station => !stock.IsOpen(station)).ToArray();
        OutOfService = [.. stations.Where(station => !stock.IsInService(station))];
        RefusingVans = OutOfService.Where(dispatcher.RefusesVans).ToHashSet();
        OpenToVansOnly = [.. OutOfService.Where(stock.IsOpen)];
        Closures = [.. avoided.Select(dispatcher.ClosureOf).OfType<StationClosure>()];
        var raised = stations.Where(station => stock.Priority(station) > 1);
        Priorities = [.. raised.Select(station => (station, stock.Priority(station)))];
        Outages = outages;
        StockToday = stockToday;
    }

    public IReadOnlyList<int> Bikes { get; }

    /// <summary>Each station's own last count, without the vans' moves that it has yet to show.</summary>
    public IReadOnlyList<int> Counted { get; }
    public IReadOnlyList<int> FreeStands { get; }

    /// <summary>Those that a van may be asked to collect.</summary>
    public IReadOnlyList<int> Broken { get; }

    /// <summary>With those that a driver had to leave.</summary>
    public IReadOnlyList<int> AllBroken { get; }

    /// <summary>As <see cref="Counted"/>, for broken bikes.</summary>
    public IReadOnlyList<int> CountedBroken { get; }
    public IReadOnlyList<Moment?> LastHeard { get; }
    public IReadOnlyList<Outage> Outages { get; }
    public IReadOnlyList<StockSample> StockToday { get; }

    /// <summary>The stations that say that they are out of service, in order.</summary>
    public IReadOnlyList<Place> OutOfService { get; }

    /// <summary>Those out of service whose own status keeps vans away too, whatever the console has ordered.</summary>
    public IReadOnlySet<Place> RefusingVans { get; }

    /// <summary>Those out of service where vans work all the same, in order.</summary>
    public IReadOnlyList<Place> OpenToVansOnly { get; }

    public IReadOnlyList<StationClosure> Closures { get; }

    /// <summary>Those above normal.</summary>
    public IReadOnlyList<(Place Station, int Priority)> Priorities { get; }

    /// <summary>The stands that a working bike can use, and any bikes beyond them.</summary>
    public int StandsAt(Place station) => Bikes[station.Index] + FreeStands[station.Index];
}
