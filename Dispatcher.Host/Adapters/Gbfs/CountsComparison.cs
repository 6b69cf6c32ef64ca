using BikeDispatch.Host.Runtime.State;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>Finds a sudden change of the whole system between a belief and a poll.</summary>
/// <param name="counts">In the city's order.</param>
internal sealed class CountsComparison(PolledCount?[] counts, Snapshot belief)
{
    private const int FewestStations = 3;
    private const int FewestBikes = 6;
    private const int FewestBikesOfFleet = 10;

    /// <summary>With this many stations, a quarter of them is enough. With fewer, it takes most.</summary>
    private const int ManyStations = 20;

    /// <summary>A doubled fleet, less the bikes that are being ridden.</summary>
    private const double MostGrowth = 1.8;

    private readonly StationsSnapshot believed = belief.Stations;

    /// <returns>What the poll says that is hard to believe, as a clause. Null if there is nothing.</returns>
    public string? Oddity()
    {
        var present = Enumerable
            .Range(0, counts.Length)
            .Where(station => counts[station] is { IsAbsent: false })
            .ToList();
        if (RunOut(present, believed.Bikes, count => count.Bikes == 0) is { } empty)
            return $"{empty} stations have run empty at once";
        if (RunOut(present, believed.FreeStands, count => count is { FreeStands: 0, HasValet: false }) is { } full)
            return $"{full} stations have run full at once";

        // A station that has never reported has only its opening stock, which may be months old.
        var heard = present.FindAll(station => believed.LastHeard[station] is not null);
        return Vanished() ?? FleetChange(heard);
    }

    private static bool AreTooMany(int stations, int among) =>
        stations >= FewestStations && (2 * stations > among || (stations >= ManyStations && 4 * stations > among));

    /// <param name="had">Each station's bikes, or its free stands.</param>
    /// <returns>How many stations have none left, if they are too many.</returns>
    private int? RunOut(List<int> stations, IReadOnlyList<int> had, Func<PolledCount, bool> hasNone)
    {
        var hadSome = stations.FindAll(station => had[station] > 0);
        var ranOut = hadSome.FindAll(station => hasNone(counts[station]!));
        var isOdd = AreTooMany(ranOut.Count, hadSome.Count) && ranOut.Sum(station => had[station]) >= FewestBikes;
        return isOdd ? ranOut.Count : null;
    }

    private string? Vanished()
    {
        var open = belief
            .City.StationPlaces.Where(station =>
                believed.LastHeard[station.Index] is not null && !believed.RefusingVans.Contains(station)
            )
            .ToList();
        var absent = open.Count(station => counts[station.Index] is { IsAbsent: true, VansMayWork: false });
        return AreTooMany(absent, open.Count) ? $"{absent} stations are gone at once" : null;
    }

    private string? FleetChange(List<int> stations)
    {
        var before = stations.Sum(station => believed.Bikes[station]);
        var after = stations.Sum(station => counts[station]!.Bikes);
        if (Math.Abs(after - before) < FewestBikesOfFleet || (2 * after >= before && after < MostGrowth * before))
            return null;
        var movedThatWay = stations.Count(station =>
            Math.Sign(counts[station]!.Bikes - believed.Bikes[station]) == Math.Sign(after - before)
        );
        var stocked = stations.Count(station => counts[station]!.Bikes + believed.Bikes[station] > 0);
        return AreTooMany(movedThatWay, stocked) ? $"the stations hold {after} bikes, and not {before}" : null;
    }
}
