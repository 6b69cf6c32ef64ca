using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>Plays a scenario's requests against the docks.</summary>
internal sealed class Riders(City city, Trip[] requests, Docks docks, RunFigures figures)
{
    private const double RidingKmh = 12;
    private const int RetrySeconds = 5 * Seconds.PerMinute;

    private readonly PriorityQueue<Ride, (Moment At, int Order)> riding = new();
    private int next;

    public int UnderWay => riding.Count;

    public Moment NextAt => Moment.Min(NextRequestAt, riding.TryPeek(out _, out var arrival) ? arrival.At : Moment.Never);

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

        var request = requests[next++];
        if (request.From != Trip.UnknownStation)
            Rent(now, request);
        else if (docks.HasRoom(request.To))
            docks.Change(now, request.To, +1, StatusCause.Return);
        else
            figures.LoseReturn(request.To, now);
    }

    private void Rent(Moment now, Trip request)
    {
        if (docks.Bikes(request.From) == 0)
        {
            figures.LoseRental(request.From, now);
            return;
        }
        docks.Change(now, request.From, -1, StatusCause.Rental);
        if (request.To != Trip.UnknownStation)
            riding.Enqueue(new Ride(request.To, FirstTry: true), (Moment.Max(now, request.EndedAt), next));
    }

    private void Return(Moment now, Ride ride, int order)
    {
        if (docks.HasRoom(ride.To))
        {
            docks.Change(now, ride.To, +1, StatusCause.Return);
            return;
        }
        if (ride.FirstTry)
            figures.LoseReturn(ride.To, now);
        var other = docks.NearestWithRoom(ride.To);
        var seconds = other is null
            ? RetrySeconds
            : Math.Max(1, (long)Math.Ceiling(city.Travel.FormulaKm(ride.To, other.Value) / RidingKmh * Seconds.PerHour));
        riding.Enqueue(new Ride(other ?? ride.To, FirstTry: false), (now + seconds, order));
    }

    private readonly record struct Ride(int To, bool FirstTry);
}
