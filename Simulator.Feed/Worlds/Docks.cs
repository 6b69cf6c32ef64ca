using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>The true stock of every station and of the depot, and the time that stations spend empty or full.</summary>
internal sealed class Docks(City city, Moment start, Messenger messenger, RunFigures figures)
{
    private readonly int[] bikes = [.. city.Stations.Select(station => station.Bikes), city.Depot.Bikes];
    private readonly int[] stands = [.. city.Stations.Select(station => station.Capacity), int.MaxValue];
    private readonly Moment[] countedTo = [.. city.Stations.Select(_ => start)];

    public int Bikes(int place) => bikes[place];

    public bool HasRoom(int place) => bikes[place] < stands[place];

    public void Change(Moment now, int place, int by, StatusCause cause)
    {
        if (place == city.DepotPlace)
        {
            bikes[place] += by;
            return;
        }
        CountTime(place, now);
        bikes[place] += by;
        messenger.Status(now, place, bikes[place], Math.Max(0, stands[place] - bikes[place]), cause);
    }

    /// <summary>The nearest station with a free stand; among equals, the first.</summary>
    public int? NearestWithRoom(int from)
    {
        var (nearest, least) = ((int?)null, double.MaxValue);
        for (var station = 0; station < city.DepotPlace; station++)
        {
            if (HasRoom(station) && city.Travel.FormulaKm(from, station) is var km && km < least)
                (nearest, least) = (station, km);
        }
        return nearest;
    }

    public void CountTimeTo(Moment now)
    {
        for (var station = 0; station < city.DepotPlace; station++)
            CountTime(station, now);
    }

    private void CountTime(int station, Moment now)
    {
        figures.CountStation(station, now - countedTo[station], empty: bikes[station] == 0, full: !HasRoom(station));
        countedTo[station] = now;
    }
}
