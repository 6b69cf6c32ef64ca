using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>Plays a scenario's requests against the true stock. A request is named by its index.</summary>
internal sealed class Riders(City city, Trip[] requests, TrueStock stock, WorldRandom random, RunFigures figures)
{
    private const double RidingKmh = 12;
    private const double WalkingKmh = 5;
    private const int RetrySeconds = 5 * Seconds.PerMinute;

    private readonly PriorityQueue<Ride, (Moment At, int Request)> riding = new();
    private readonly PriorityQueue<Place, (Moment At, int Request)> walking = new();
    private int nextRequest;

    public int UnderWay => riding.Count;

    public Moment NextAt => Moment.Min(Moment.Min(NextRequestAt, NextWalkerAt), NextReturnAt);

    private Moment NextRequestAt => nextRequest < requests.Length ? requests[nextRequest].StartedAt : Moment.Never;

    private Moment NextWalkerAt => walking.TryPeek(out _, out var walker) ? walker.At : Moment.Never;

    private Moment NextReturnAt => riding.TryPeek(out _, out var rider) ? rider.At : Moment.Never;

    /// <summary>Plays the one thing that happens next. Within a second, returns come before rentals.</summary>
    public void Act(Moment now)
    {
        if (NextReturnAt == now && riding.TryDequeue(out var ride, out var rider))
        {
            Return(now, ride, rider.Request);
        }
        else if (NextRequestAt != now && walking.TryDequeue(out var station, out var walker))
        {
            RentAfterWalking(now, station, walker.Request);
        }
        else
        {
            nextRequest++;
            Begin(now, nextRequest - 1);
        }
    }

    private void Begin(Moment now, int request)
    {
        if (requests[request].From != Trip.UnknownStation)
        {
            RentOrWalk(now, Place.Station(requests[request].From), request);
            return;
        }

        // A return from nowhere has no bike to ride on with.
        var station = Place.Station(requests[request].To);
        if (stock.HasRoom(station))
            Dock(now, station, request);
        else
            figures.LoseReturn(station, now);
    }

    private void RentOrWalk(Moment now, Place station, int request)
    {
        if (TryRent(now, station, request))
            return;
        var withinKm = city.Definition.World.WalkMeters / 1000;
        if (random.Walks(request) && stock.NearestWithBike(station, withinKm) is { } other)
        {
            var arrivesAt = now + (long)Math.Round(other.Km / WalkingKmh * Seconds.PerHour);
            walking.Enqueue(other.Station, (arrivesAt, request));
            return;
        }
        figures.LoseRental(station, now);
    }

    private void RentAfterWalking(Moment now, Place station, int request)
    {
        if (TryRent(now, station, request))
            figures.Today.Walked++;
        else
            figures.LoseRental(Place.Station(requests[request].From), now);
    }

    private bool TryRent(Moment now, Place station, int request)
    {
        if (stock.Bikes(station) == 0)
            return false;
        stock.Change(now, station, by: -1, StatusCause.Rental);
        var trip = requests[request];
        if (trip.To != Trip.UnknownStation)
        {
            var arrivesAt = now + Math.Max(0, trip.EndedAt - trip.StartedAt);
            riding.Enqueue(new Ride(Place.Station(trip.To), FirstTry: true), (arrivesAt, request));
        }
        return true;
    }

    private void Dock(Moment now, Place station, int request)
    {
        if (random.Breaks(request))
        {
            figures.Today.BikesBroken++;
            stock.ChangeBroken(now, station, by: 1, StatusCause.Return);
        }
        else
        {
            stock.Change(now, station, by: 1, StatusCause.Return);
        }
    }

    /// <summary>A rider who finds the station full rides on to the nearest with room, or else waits.</summary>
    private void Return(Moment now, Ride ride, int request)
    {
        if (stock.HasRoom(ride.To))
        {
            Dock(now, ride.To, request);
            return;
        }

        if (ride.FirstTry)
            figures.LoseReturn(ride.To, now);
        var other = stock.NearestWithRoom(ride.To);
        var seconds = other is null ? RetrySeconds : RidingSeconds(ride.To, other.Value);
        riding.Enqueue(new Ride(other ?? ride.To, FirstTry: false), (now + seconds, request));
    }

    private long RidingSeconds(Place from, Place to) =>
        Math.Max(1, (long)Math.Ceiling(city.Travel.FormulaKm(from, to) / RidingKmh * Seconds.PerHour));

    private readonly record struct Ride(Place To, bool FirstTry);
}
