using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Fines;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>The true stock of every station and of the depot, and the time that stations spend empty or full.</summary>
internal sealed class TrueStock
{
    private readonly City city;
    private readonly MessageSender sender;
    private readonly RunFigures figures;
    private readonly PlaceArray<PlaceState> places;
    private readonly FineCounter fines;

    public TrueStock(City city, Moment start, MessageSender sender, RunFigures figures)
    {
        this.city = city;
        this.sender = sender;
        this.figures = figures;
        fines = new FineCounter(city, figures.CountFine);
        places = new PlaceArray<PlaceState>(city.Stations.Count);
        places[Place.Depot] = new PlaceState { Bikes = city.Depot.Bikes, Stands = int.MaxValue };
        foreach (var place in city.StationPlaces)
        {
            var station = city.StationAt(place);
            places[place] = new PlaceState
            {
                Bikes = station.Bikes,
                Stands = station.Capacity,
                CountedTo = start,
            };
            NoteOutage(place, start);
        }

        if (city.Definition.World.Street is not { PollSeconds: > 0 } street)
            return;
        PolledFeed = new PolledFeed(city, street, start, sender);
        foreach (var station in city.StationPlaces)
            Report(start, station, StatusCause.Poll);
    }

    /// <summary>Null if each station reports every change at once.</summary>
    public PolledFeed? PolledFeed { get; }

    public int Bikes(Place place) => places[place].Bikes;

    public int Broken(Place place) => places[place].Broken;

    public bool HasRoom(Place place) => places[place].FreeStands > 0;

    public void Change(Moment now, Place place, int by, StatusCause cause)
    {
        if (place.IsDepot)
        {
            places[place].Bikes += by;
            return;
        }
        CountTime(place, now);
        places[place].Bikes += by;
        Report(now, place, cause);
    }

    /// <returns>As much of a van's change as the place had bikes or room for.</returns>
    public int ChangeUpTo(Moment now, Place place, int by)
    {
        var possible = Math.Clamp(by, -Bikes(place), places[place].FreeStands);
        Change(now, place, possible, StatusCause.Van);
        return possible;
    }

    public void ChangeBroken(Moment now, Place station, int by, StatusCause cause)
    {
        CountTime(station, now);
        places[station].Broken += by;
        Report(now, station, cause);
    }

    public void SetStands(Moment now, Place station, int stands)
    {
        CountTime(station, now);
        places[station].Stands = stands;
        Report(now, station, StatusCause.Poll);
    }

    /// <summary>No van's load shows this change of the depot's stock, so the depot reports it.</summary>
    public void AddRepaired(Moment now, int repaired)
    {
        places[Place.Depot].Bikes += repaired;
        sender.Status(
            now,
            Place.Depot,
            new StationCount(Bikes(Place.Depot), FreeStands: null, Broken: 0),
            StatusCause.Poll
        );
    }

    /// <summary>The nearest station with a bike, in a straight line; among equals, the first.</summary>
    public (Place Station, double Km)? NearestWithBike(Place from, double withinKm)
    {
        (Place Station, double Km)? nearest = null;
        foreach (var station in city.StationPlaces)
        {
            if (Bikes(station) == 0)
                continue;
            var km = city.Travel.FormulaKm(from, station) / city.Definition.Travel.Detour;
            if (km <= withinKm && (nearest is null || km < nearest.Value.Km))
                nearest = (station, km);
        }
        return nearest;
    }

    /// <summary>The nearest station with a free stand; among equals, the first.</summary>
    public Place? NearestWithRoom(Place from)
    {
        Place? nearest = null;
        var leastKm = double.MaxValue;
        foreach (var station in city.StationPlaces)
        {
            if (!HasRoom(station))
                continue;
            var km = city.Travel.FormulaKm(from, station);
            if (km < leastKm)
            {
                nearest = station;
                leastKm = km;
            }
        }
        return nearest;
    }

    public void CountTimeTo(Moment now)
    {
        foreach (var station in city.StationPlaces)
            CountTime(station, now);
        fines.CountTo(now);
    }

    private void NoteOutage(Place station, Moment now) =>
        fines.Set(station, fines[station].SeenAt(now, isEmpty: Bikes(station) == 0, isFull: !HasRoom(station)), now);

    private void Report(Moment now, Place station, StatusCause cause)
    {
        NoteOutage(station, now);
        var count = new StationCount(Bikes(station), places[station].FreeStands, Broken(station));
        if (PolledFeed is null)
            sender.Status(now, station, count, cause);
        else
            PolledFeed.OnChange(station, count);
    }

    private void CountTime(Place station, Moment now)
    {
        figures.CountStation(
            station,
            now - places[station].CountedTo,
            empty: Bikes(station) == 0,
            full: !HasRoom(station)
        );
        places[station].CountedTo = now;
    }

    private struct PlaceState
    {
        public int Bikes;
        public int Broken;
        public int Stands;

        /// <summary>Up to when its time empty or full is in the figures.</summary>
        public Moment CountedTo;

        public readonly int FreeStands => Math.Max(0, Stands - Bikes - Broken);
    }
}
