using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

/// <summary>
/// One van's route while a policy works on it. The rules are kept here, so that no policy can break them: a van is not diverted,
/// it keeps to its zone, its load stays in bounds, it collects broken bikes at its stops, and it is home by the end of its shift.
/// </summary>
internal sealed class Tour(City city, int van)
{
    private readonly List<Stop> draft = [];
    private readonly int secondsPerBike = city.Handling.SecondsPerBike;
    private readonly Van vehicle = city.Vans[van];
    private IReadOnlyList<Stop> published = [];
    private Moment now;
    private Stock? stock;
    private int endBroken;

    /// <summary>The van's index in the city.</summary>
    public int Van => van;

    /// <summary>The working bikes that the van can hold beside the broken ones on board.</summary>
    public int Capacity { get; private set; } = city.Vans[van].Capacity;

    /// <summary>Broken bikes may fill half the van, so that it can still rebalance.</summary>
    public int MostBroken => (vehicle.Capacity + 1) / 2;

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
        State = state;
        published = stops;
        stock = believed;
        now = at;
        Due = due;
        Rewritten = false;
        Capacity = vehicle.Capacity - state.Broken;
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
        EndPlace = State.Place;
        EndAt = ReadyAt;
        EndLoad = State.Load;
        endBroken = State.Broken;
        if (!State.Pinned)
            return;
        var arriveAt = State.Phase == VanPhase.Driving ? ReadyAt : State.ArrivedAt;
        Append(
            new Stop(
                State.Place,
                Moment.Min(State.DepartedAt, arriveAt),
                arriveAt,
                Feasible(State.Place, ReadyAt, pinnedBikes)
            ),
            ReadyAt
        );
    }

    /// <summary>Whether a place is the depot or in the van's zone.</summary>
    public bool Serves(int place) =>
        vehicle.Zone is null || place == city.DepotPlace || vehicle.Serves(city.Stations[place]);

    /// <summary>The soonest that the van can reach a place after the stops so far.</summary>
    public Moment ArrivalAt(int place) => city.Travel.Arrival(EndPlace, place, EndAt);

    /// <summary>
    /// The most bikes that the van has time to move at a place and still get home; below zero if it cannot or may not go there.
    /// </summary>
    public int TimeForBikes(int place, Moment from)
    {
        var spare = LeaveForHomeBy(place) - from;
        if (spare < 0 || !stock!.IsOpen(place) || !Serves(place))
            return -1;
        return spare >= (long)vehicle.Capacity * secondsPerBike ? vehicle.Capacity : (int)spare / secondsPerBike;
    }

    /// <summary>
    /// Adds a stop, with as many of the bikes as load and time allow. The van waits so as to arrive no sooner than asked.
    /// </summary>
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

    /// <summary>Adds a stop only to collect broken bikes or, at the depot, to hand them in. It is dropped if there are none.</summary>
    public void AddForBroken(int place) => AddEvenIfIdle(place, 0, EndAt);

    /// <summary>Keeps the published stops, with their times and counts brought up to date.</summary>
    /// <param name="unloaded">What the van has just unloaded at its pinned stop; below zero, loaded.</param>
    public void Retime(int unloaded = 0)
    {
        var planned = PublishedPinnedBikes;
        Rewrite(Math.Clamp(planned - unloaded, planned < 0 ? -Capacity : 0, planned > 0 ? Capacity : 0));
        for (var i = OnPlan ? 1 : 0; i < published.Count; i++)
        {
            var waits = i > 0 ? published[i].DepartAt > Finish(published[i - 1]) : published[i].DepartAt > now;
            if (published[i].Why.Kind == ReasonKind.Ordered)
            {
                AddEvenIfIdle(published[i].Place, published[i].Bikes, EndAt);
            }
            else if (
                !Add(published[i].Place, published[i].Bikes, waits ? published[i].ArriveAt : default)
                && published[i].Broken > 0
            )
            {
                AddForBroken(published[i].Place);
            }
        }
    }

    /// <summary>Puts the stop that the dispatcher ordered, if any, ahead of those that the policy chose.</summary>
    /// <param name="keepCount">Whether the driver is at work on a count that must not change.</param>
    public void ObeyOrder(bool keepCount)
    {
        if (State.Order is not { } order)
            return;
        Stop[] chosen = [.. draft];
        var bikes = order.Bikes
            ?? (order.Place == city.DepotPlace ? 0 : stock!.Stands(order.Place) / 2 - stock.Bikes(order.Place));
        var underWay = State.Pinned && State.Place == order.Place;
        Rewrite(
            underWay ? (keepCount ? PublishedPinnedBikes : bikes)
            : State.Pinned ? chosen[0].Bikes
            : 0
        );
        if (!underWay)
            AddEvenIfIdle(order.Place, bikes, EndAt);
        foreach (var stop in chosen.Skip(State.Pinned ? 1 : 0).Where(stop => stop.Place != order.Place))
            Add(stop.Place, stop.Bikes);
    }

    /// <summary>Ends the route with the way home, left as late as possible so that the van stays free for other work.</summary>
    public void Close()
    {
        if (MeetsBroken())
            FitInBroken();
        if (EndPlace == city.DepotPlace)
            return;
        var departAt = Moment.Max(EndAt, LeaveForHomeBy(EndPlace));
        draft.Add(new Stop(city.DepotPlace, departAt, city.Travel.Arrival(EndPlace, city.DepotPlace, departAt), 0));
    }

    private bool MeetsBroken()
    {
        for (var i = 0; i < draft.Count; i++)
        {
            if (stock!.Broken(draft[i].Place) > 0 || (draft[i].Bikes == 0 && (i > 0 || !State.Pinned)))
                return true;
        }
        return State.Broken > 0;
    }

    /// <summary>Goes through the route again with the broken bikes, whose room and time the later stops must give up.</summary>
    private void FitInBroken()
    {
        Stop[] wanted = [.. draft];
        Rewrite(State.Pinned ? wanted[0].Bikes : 0);
        if (State.Pinned)
            TakeBroken(ReadyAt);
        foreach (var stop in wanted.AsSpan(State.Pinned ? 1 : 0))
        {
            var before = (EndPlace, EndAt);
            if (!AddEvenIfIdle(stop.Place, stop.Bikes, Moment.Max(EndAt, stop.DepartAt)))
                continue;
            TakeBroken(draft[^1].ArriveAt);
            if (draft[^1].HasWork || stop.Place == State.Order?.Place)
                continue;
            draft.RemoveAt(draft.Count - 1);
            (EndPlace, EndAt) = before;
        }
    }

    private bool AddEvenIfIdle(int place, int bikes, Moment departAt)
    {
        var arriveAt = city.Travel.Arrival(EndPlace, place, departAt);
        if (TimeForBikes(place, arriveAt) < 0)
            return false;
        Append(new Stop(place, departAt, arriveAt, Feasible(place, arriveAt, bikes)), arriveAt);
        return true;
    }

    /// <summary>At the last stop so far, once its working bikes are moved. Handing in takes no time, as at the end of a shift.</summary>
    private void TakeBroken(Moment workFrom)
    {
        var stop = draft[^1];
        if (stop.Place == city.DepotPlace)
        {
            draft[^1] = stop with { Broken = endBroken };
            endBroken = 0;
            return;
        }
        var from = workFrom + (long)Math.Abs(stop.Bikes) * secondsPerBike;
        var waiting =
            stock!.Broken(stop.Place)
            - draft.Where(earlier => earlier.Place == stop.Place).Sum(earlier => earlier.Broken);
        var room = Math.Min(MostBroken, vehicle.Capacity - EndLoad) - endBroken;
        var broken = Math.Max(0, Math.Min(Math.Min(waiting, room), TimeForBikes(stop.Place, from)));
        draft[^1] = stop with { Broken = broken };
        endBroken += broken;
        EndAt = Moment.Max(now, from + (long)broken * secondsPerBike);
    }

    private Moment Finish(Stop stop) =>
        Moment.Max(now, stop.ArriveAt)
        + (long)(Math.Abs(stop.Bikes) + (stop.Place == city.DepotPlace ? 0 : stop.Broken)) * secondsPerBike;

    private Moment LeaveForHomeBy(int place) =>
        place == city.DepotPlace
            ? State.Duty.To
            : city.Travel.LatestDeparture(city.Travel.Between(place, city.DepotPlace), State.Duty.To);

    private int Feasible(int place, Moment from, int bikes)
    {
        var most = Math.Max(0, TimeForBikes(place, from));
        return Math.Clamp(
            bikes,
            -Math.Min(most, Math.Max(0, vehicle.Capacity - endBroken - EndLoad)),
            Math.Min(most, EndLoad)
        );
    }

    private void Append(Stop stop, Moment workFrom)
    {
        draft.Add(stop);
        EndPlace = stop.Place;
        EndAt = Moment.Max(now, workFrom + (long)Math.Abs(stop.Bikes) * secondsPerBike);
        EndLoad -= stop.Bikes;
    }
}
