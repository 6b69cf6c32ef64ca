using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>The true stock of every station and of the depot, and the time that stations spend empty or full.</summary>
internal sealed class Docks(City city, Moment start, MessageSender messenger, RunFigures figures)
{
    private readonly int[] bikes = [.. city.Stations.Select(station => station.Bikes), city.Depot.Bikes];
    private readonly int[] stands = [.. city.Stations.Select(station => station.Capacity), int.MaxValue];
    private readonly int[] broken = new int[city.DepotPlace + 1];
    private readonly Moment[] countedTo = [.. city.Stations.Select(_ => start)];

    public int Bikes(int place) => bikes[place];

    public int Broken(int place) => broken[place];

    public bool HasRoom(int place) => bikes[place] + broken[place] < stands[place];

    public void Change(Moment now, int place, int by, StatusCause cause)
    {
        if (place == city.DepotPlace)
        {
            bikes[place] += by;
            return;
        }
        CountTime(place, now);
        bikes[place] += by;
        Report(now, place, cause);
    }

    /// <returns>As much of a van's change as the place had bikes or room for.</returns>
    public int ChangeUpTo(Moment now, int place, int by)
    {
        var possible = Math.Clamp(by, -bikes[place], Math.Max(0, stands[place] - bikes[place] - broken[place]));
        Change(now, place, possible, StatusCause.Van);
        return possible;
    }

    public void ChangeBroken(Moment now, int station, int by, StatusCause cause)
    {
        CountTime(station, now);
        broken[station] += by;
        Report(now, station, cause);
    }

    public void SetStands(Moment now, int station, int count)
    {
        CountTime(station, now);
        stands[station] = count;
        Report(now, station, StatusCause.Poll);
    }

    /// <summary>No van's load shows this change of the depot's stock, so the depot reports it.</summary>
    public void AddRepaired(Moment now, int repaired) =>
        messenger.Status(
            now,
            city.DepotPlace,
            bikes[city.DepotPlace] += repaired,
            freeStands: null,
            broken: 0,
            StatusCause.Poll
        );

    /// <summary>The nearest station with a bike, as the crow flies; among equals, the first.</summary>
    public (int Station, double Km)? NearestWithBike(int from, double withinKm)
    {
        (int Station, double Km)? nearest = null;
        for (var station = 0; station < city.DepotPlace; station++)
        {
            if (
                bikes[station] > 0
                && city.Travel.FormulaKm(from, station) / city.Definition.Travel.Detour is var km
                && km <= withinKm
                && !(nearest?.Km <= km)
            )
            {
                nearest = (station, km);
            }
        }
        return nearest;
    }

    /// <summary>The nearest station with a free stand; among equals, the first.</summary>
    public int? NearestWithRoom(int from)
    {
        var nearest = (int?)null;
        var least = double.MaxValue;
        for (var station = 0; station < city.DepotPlace; station++)
        {
            if (HasRoom(station) && city.Travel.FormulaKm(from, station) is var km && km < least)
            {
                nearest = station;
                least = km;
            }
        }
        return nearest;
    }

    public void CountTimeTo(Moment now)
    {
        for (var station = 0; station < city.DepotPlace; station++)
            CountTime(station, now);
    }

    private void Report(Moment now, int station, StatusCause cause) =>
        messenger.Status(
            now,
            station,
            bikes[station],
            Math.Max(0, stands[station] - bikes[station] - broken[station]),
            broken[station],
            cause
        );

    private void CountTime(int station, Moment now)
    {
        figures.CountStation(station, now - countedTo[station], empty: bikes[station] == 0, full: !HasRoom(station));
        countedTo[station] = now;
    }
}
