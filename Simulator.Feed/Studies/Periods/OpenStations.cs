using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;

namespace BikeDispatch.Feed.Studies.Periods;

/// <summary>
/// The city as its counts show it on some days. The simulator knows no closures and no broken stands. So a station that
/// was mostly closed is left out, and each has the stands that were usually in working order.
/// </summary>
internal sealed class OpenStations
{
    private readonly int[] indexAmongOpen;
    private readonly List<int> indicesInRecord = [];

    /// <summary>For each open station, its bikes at the start of each range.</summary>
    private readonly List<int[]> openingBikes = [];

    private readonly CityDefinition city;

    public OpenStations(CountHistory counts, IReadOnlyList<TimeRange> ranges, CancellationToken cancellation)
    {
        var whole = counts.City.Definition;
        var stations = new List<Station>();
        indexAmongOpen = [.. whole.Stations.Select(_ => Trip.UnknownStation)];
        foreach (var history in counts.Stations())
        {
            cancellation.ThrowIfCancellationRequested();
            if (UsualStands(history, ranges) is not { } stands)
                continue;
            var station = whole.Stations[history.Station];
            indexAmongOpen[history.Station] = stations.Count;
            indicesInRecord.Add(history.Station);
            openingBikes.Add([.. ranges.Select(range => history.BikesAt(range.From) ?? station.Bikes)]);
            if (stands > station.Capacity)
                LargerThanListedCount++;
            stations.Add(station with { Capacity = Math.Max(1, Math.Min(station.Capacity, stands)) });
        }
        if (stations.Count == 0)
        {
            throw new InputException(
                "The counts show no station in service for half of those days. Choose other days with --from and --to."
            );
        }

        city = whole with
        {
            Stations = stations,
            Roads = [.. RoadsAmongOpen(whole.Roads)],
            Valets = [.. whole.Valets.Where(valet => stations.Exists(station => station.Id == valet.Station))],
        };
    }

    /// <summary>For each open station, its index in the whole city.</summary>
    public IReadOnlyList<int> IndicesInRecord => indicesInRecord;

    public int ClosedCount => indexAmongOpen.Length - indicesInRecord.Count;

    /// <summary>The stations whose counts usually show more stands than the city lists.</summary>
    public int LargerThanListedCount { get; }

    public CityDefinition CityAtStartOf(int range) =>
        city with
        {
            Stations = [.. city.Stations.Zip(openingBikes, (station, bikes) => station with { Bikes = bikes[range] })],
        };

    /// <summary>An end at a closed station becomes unknown.</summary>
    public Trip Renumber(Trip trip) => trip with { From = Renumber(trip.From), To = Renumber(trip.To) };

    /// <returns>The median over time. Null if it was out of service for most of the time.</returns>
    private static int? UsualStands(StationHistory history, IReadOnlyList<TimeRange> ranges)
    {
        var secondsByStands = new SortedDictionary<int, long>();
        foreach (var spell in history.SpellsIn(ranges).Where(spell => !spell.Reading.IsOutOfService))
        {
            var stands = spell.Reading.Bikes + Math.Max(0, spell.Reading.FreeStands);
            secondsByStands[stands] = secondsByStands.GetValueOrDefault(stands) + (spell.To - spell.From);
        }
        var secondsInService = secondsByStands.Values.Sum();
        if (2 * secondsInService < ranges.Sum(range => range.To - range.From))
            return null;

        long secondsSoFar = 0;
        foreach (var (stands, seconds) in secondsByStands)
        {
            secondsSoFar += seconds;
            if (2 * secondsSoFar >= secondsInService)
                return stands;
        }
        return null;
    }

    private int Renumber(int station) => station == Trip.UnknownStation ? station : indexAmongOpen[station];

    private IEnumerable<Road> RoadsAmongOpen(IEnumerable<Road> roads)
    {
        return roads
            .Where(road => IsOpen(road.From) && IsOpen(road.To))
            .Select(road => road with { From = Renumbered(road.From), To = Renumbered(road.To) });

        bool IsOpen(Place place) => place.IsDepot || indexAmongOpen[place.Index] != Trip.UnknownStation;

        Place Renumbered(Place place) => place.IsDepot ? place : Place.Station(indexAmongOpen[place.Index]);
    }
}
