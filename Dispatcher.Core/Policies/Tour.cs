using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

/// <summary>
/// One van's route while a policy works on it. The rules are kept here, so that no policy can break them: a van is not diverted,
/// its load stays in bounds, and it is home by the end of its shift.
/// </summary>
internal sealed class Tour(City city, int van)
{
    private readonly List<Stop> draft = [];
    private readonly int secondsPerBike = city.Handling.SecondsPerBike;
    private IReadOnlyList<Stop> published = [];
    private Moment now;
    private Stock? stock;

    /// <summary>The van's index in the city.</summary>
    public int Van => van;

    public int Capacity { get; } = city.Vans[van].Capacity;

    /// <summary>The van as it is now; for one that is yet to start, as it will start.</summary>
    public VanState State { get; private set; } = VanState.Parked(city);

    /// <summary>Whether this epoch is about this van. A policy may save time by leaving the others alone.</summary>
    public bool Due { get; private set; }

    public bool Rewritten { get; private set; }

    /// <summary>The stops as the driver has them.</summary>
    public IReadOnlyList<Stop> Published => published;

    /// <summary>What the driver has been told remains to be moved at the pinned stop.</summary>
    public int PublishedPinnedBikes => OnPlan ? published[0].Bikes : 0;

    public IReadOnlyList<Stop> Stops => Rewritten ? draft : published;

    /// <summary>When the van can begin: to work at its pinned stop, or else to drive.</summary>
    public Moment ReadyAt { get; private set; }

    /// <summary>Where the van is after the stops so far.</summary>
    public int EndPlace { get; private set; }

    public Moment EndAt { get; private set; }

    public int EndLoad { get; private set; }

    private bool OnPlan => State.Pinned && published.Count > 0 && published[0].Place == State.Place;

    public void Open(VanState state, IReadOnlyList<Stop> stops, Stock believed, Moment at, bool due)
    {
        (State, published, stock, now, Due, Rewritten) = (state, stops, believed, at, due, false);
        ReadyAt = state.Phase switch
        {
            VanPhase.OffDuty => Moment.Max(now, state.Duty.From),
            VanPhase.Driving => Moment.Max(now, state.ArrivedAt),
            // The bike in hand has been under way since the last event.
            VanPhase.Working => Moment.Max(now - secondsPerBike, Moment.Of(state.Last.At)),
            _ => now,
        };
    }

    /// <summary>Starts the route afresh. A van that is under way or at work keeps that stop, with the given bikes to move.</summary>
    public void Rewrite(int pinnedBikes = 0)
    {
        Rewritten = true;
        draft.Clear();
        (EndPlace, EndAt, EndLoad) = (State.Place, ReadyAt, State.Load);
        if (!State.Pinned)
            return;
        var arriveAt = State.Phase == VanPhase.Driving ? ReadyAt : State.ArrivedAt;
        Append(new Stop(State.Place, Moment.Min(State.DepartedAt, arriveAt), arriveAt, Feasible(State.Place, ReadyAt, pinnedBikes)), ReadyAt);
    }

    /// <summary>The soonest that the van can reach a place after the stops so far.</summary>
    public Moment ArrivalAt(int place) => city.Travel.Arrival(EndPlace, place, EndAt);

    /// <summary>The most bikes that the van has time to move at a place and still get home; below zero if it cannot or may not go there.</summary>
    public int TimeForBikes(int place, Moment from)
    {
        var spare = LeaveForHomeBy(place) - from;
        if (spare < 0 || !stock!.IsOpen(place))
            return -1;
        return spare >= (long)Capacity * secondsPerBike ? Capacity : (int)spare / secondsPerBike;
    }

    /// <summary>Adds a stop, with as many of the bikes as load and time allow. The van waits so as to arrive no sooner than asked.</summary>
    /// <returns>False if no bike could be moved, and so nothing was added.</returns>
    public bool Add(int place, int bikes, Moment notBefore = default)
    {
        var leg = city.Travel.Between(EndPlace, place);
        var departAt = notBefore > EndAt ? Moment.Max(EndAt, city.Travel.LatestDeparture(leg, notBefore)) : EndAt;
        var arriveAt = city.Travel.Arrival(leg, departAt);
        bikes = Feasible(place, arriveAt, bikes);
        if (bikes != 0)
            Append(new Stop(place, departAt, arriveAt, bikes), arriveAt);
        return bikes != 0;
    }

    /// <summary>Keeps the published stops, with their times and counts brought up to date.</summary>
    /// <param name="unloaded">What the van has just unloaded at its pinned stop; below zero, loaded.</param>
    public void Retime(int unloaded = 0)
    {
        var planned = PublishedPinnedBikes;
        Rewrite(Math.Clamp(planned - unloaded, planned < 0 ? -Capacity : 0, planned > 0 ? Capacity : 0));
        for (var i = OnPlan ? 1 : 0; i < published.Count; i++)
        {
            var waits = i > 0 ? published[i].DepartAt > Finish(published[i - 1]) : published[i].DepartAt > now;
            Add(published[i].Place, published[i].Bikes, waits ? published[i].ArriveAt : default);
        }
    }

    /// <summary>Ends the route with the way home, left as late as possible so that the van stays free for other work.</summary>
    public void Close()
    {
        if (EndPlace == city.DepotPlace)
            return;
        var departAt = Moment.Max(EndAt, LeaveForHomeBy(EndPlace));
        draft.Add(new Stop(city.DepotPlace, departAt, city.Travel.Arrival(EndPlace, city.DepotPlace, departAt), 0));
    }

    private Moment Finish(Stop stop) =>
        Moment.Max(now, stop.ArriveAt) + (long)Math.Abs(stop.Bikes) * secondsPerBike;

    private Moment LeaveForHomeBy(int place) =>
        place == city.DepotPlace ? State.Duty.To : city.Travel.LatestDeparture(city.Travel.Between(place, city.DepotPlace), State.Duty.To);

    private int Feasible(int place, Moment from, int bikes)
    {
        var most = Math.Max(0, TimeForBikes(place, from));
        return Math.Clamp(bikes, -Math.Min(most, Math.Max(0, Capacity - EndLoad)), Math.Min(most, EndLoad));
    }

    private void Append(Stop stop, Moment workFrom)
    {
        draft.Add(stop);
        EndPlace = stop.Place;
        EndAt = Moment.Max(now, workFrom + (long)Math.Abs(stop.Bikes) * secondsPerBike);
        EndLoad -= stop.Bikes;
    }
}
