using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>Plays a scenario's requests against the docks.</summary>
internal sealed class Riders(City city, Trip[] requests, Docks docks, WorldRandom luck, RunFigures figures)
{
    private const double RidingKmh = 12;
    private const double WalkingKmh = 5;
    private const int RetrySeconds = 5 * Seconds.PerMinute;

    private readonly PriorityQueue<Ride, (Moment At, int Order)> riding = new();
    private readonly PriorityQueue<int, (Moment At, int Request)> walking = new();
    private int next;

    public int UnderWay => riding.Count;

    public Moment NextAt =>
        Moment.Min(
            Moment.Min(NextRequestAt, NextWalkerAt),
            riding.TryPeek(out _, out var arrival) ? arrival.At : Moment.Never
        );

    private Moment NextWalkerAt => walking.TryPeek(out _, out var walker) ? walker.At : Moment.Never;

    private Moment NextRequestAt => next < requests.Length ? requests[next].StartedAt : Moment.Never;

    /// <summary>Plays the one thing that happens next. Within a second, returns come before rentals.</summary>
    public void Act(Moment now)
    {
        if (riding.TryPeek(out var ride, out var arrival) && arrival.At == now)
        {
            riding.Dequeue();
            Return(now, ride, arrival.Order);
            return;
        }

        if (NextRequestAt != now && walking.TryDequeue(out var station, out var walker))
        {
            if (TryRent(now, station, walker.Request))
                figures.Today.Walked++;
            else
                figures.LoseRental(requests[walker.Request].From, now);
            return;
        }

        var index = next++;
        var request = requests[index];
        if (request.From != Trip.UnknownStation)
            RentOrWalk(now, request.From, index);
        else if (docks.HasRoom(request.To))
            Dock(now, request.To, index);
        else
            figures.LoseReturn(request.To, now);
    }

    private void RentOrWalk(Moment now, int station, int index)
    {
        if (TryRent(now, station, index))
            return;
        if (
            luck.Walks(index)
            && docks.NearestWithBike(station, city.Definition.World.WalkMeters / 1000) is var (other, km)
        )
        {
            walking.Enqueue(other, (now + (long)Math.Round(km / WalkingKmh * Seconds.PerHour), index));
        }
        else
        {
            figures.LoseRental(station, now);
        }
    }

    private bool TryRent(Moment now, int station, int index)
    {
        if (docks.Bikes(station) == 0)
            return false;
        docks.Change(now, station, -1, StatusCause.Rental);
        var request = requests[index];
        if (request.To != Trip.UnknownStation)
        {
            riding.Enqueue(
                new Ride(request.To, FirstTry: true),
                (now + Math.Max(0, request.EndedAt - request.StartedAt), index)
            );
        }

        return true;
    }

    private void Dock(Moment now, int station, int index)
    {
        if (!luck.Breaks(index))
        {
            docks.Change(now, station, +1, StatusCause.Return);
            return;
        }
        figures.Today.BikesBroken++;
        docks.ChangeBroken(now, station, +1, StatusCause.Return);
    }

    private void Return(Moment now, Ride ride, int order)
    {
        if (docks.HasRoom(ride.To))
        {
            Dock(now, ride.To, order);
            return;
        }
        if (ride.FirstTry)
            figures.LoseReturn(ride.To, now);
        var other = docks.NearestWithRoom(ride.To);
        var seconds = other is null
            ? RetrySeconds
            : Math.Max(
                1,
                (long)Math.Ceiling(city.Travel.FormulaKm(ride.To, other.Value) / RidingKmh * Seconds.PerHour)
            );
        riding.Enqueue(new Ride(other ?? ride.To, FirstTry: false), (now + seconds, order));
    }

    private readonly record struct Ride(int To, bool FirstTry);
}
