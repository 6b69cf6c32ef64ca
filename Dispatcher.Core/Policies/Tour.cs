using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

/// <summary>
/// One van's route while a policy works on it. The rules are kept here, so that no policy can break them: the van is
/// not diverted, keeps to its zone and its capacity, and is home by the end of its shift.
/// </summary>
/// <remarks>This part is what policies use. Tour.Finishing.cs is what the planner does with their answer.</remarks>
internal sealed partial class Tour
{
    private readonly City city;
    private readonly Travel travel;
    private readonly Van van;
    private readonly StockView stock;
    private readonly Moment now;
    private readonly OrderedStop? order;
    private readonly bool wasSentHome;
    private readonly List<Stop> draft = [];
    private Cargo endCargo;

    /// <param name="state">For a van that is yet to start, the state that it will start in.</param>
    /// <param name="window">The break of its shift, if it has one.</param>
    public Tour(
        City city,
        Travel travel,
        VanState state,
        Plan published,
        StockView stock,
        BreakWindow? window,
        Moment now
    )
    {
        this.travel = travel;
        this.city = city;
        this.stock = stock;
        this.now = now;
        Van = published.Van;
        van = city.VanAt(Van);
        Report = state.Report;
        Duty = state.Duty;
        Published = published.Stops;
        Capacity = van.Capacity - Report.Cargo.Broken;
        publishedBreak = published.Break;
        IsOnBreak = Report.Phase == VanPhase.OnBreak || IsInPlannedBreak(Report, publishedBreak, now);
        OwedBreak = Report.Owed(window, now);
        // An order waits while the driver has a break.
        order = IsOnBreak ? null : state.Orders.NextStop;
        wasSentHome = Duty.To < Report.StartedDuty.To;
        ReadyAt = Report.Phase switch
        {
            VanPhase.OffDuty => Moment.Max(now, Duty.From),
            VanPhase.Driving => Moment.Max(now, Report.ArrivedAt),
            // The bike in hand has been under way since the last event.
            VanPhase.Working => Moment.Max(now - travel.Handling.SecondsPerBike, Moment.Of(Report.LastEvent.At)),
            _ => now,
        };
    }

    public VanIndex Van { get; }

    /// <summary>The van as it is now. One that is yet to start has the cargo that it will start with.</summary>
    public VanReport Report { get; }

    public Duty Duty { get; }

    /// <summary>The working bikes that the van can hold beside the broken ones on board.</summary>
    public int Capacity { get; }

    /// <summary>Broken bikes may fill half the van, so that it can still rebalance.</summary>
    public int MostBroken => (van.Capacity + 1) / 2;

    /// <summary>Whether this epoch is about this van. A policy may save time by leaving the others alone.</summary>
    public bool Due { get; init; }

    public bool Rewritten { get; private set; }

    /// <summary>The stops as the driver has them.</summary>
    public IReadOnlyList<Stop> Published { get; }

    /// <summary>What the driver has been told remains to be moved at the pinned stop.</summary>
    public int PublishedPinnedBikes => IsPinnedStopPublished ? Published[0].Bikes : 0;

    public IReadOnlyList<Stop> Stops => Rewritten ? draft : Published;

    /// <summary>The index of the first stop that a policy can choose: 1 if the van has a pinned stop, else 0.</summary>
    public int FirstFreeStop => Report.Pinned ? 1 : 0;

    /// <summary>When the van can begin: to work at its pinned stop, or else to drive.</summary>
    public Moment ReadyAt { get; }

    /// <summary>Where the van is after the stops so far.</summary>
    public Place EndPlace { get; private set; }

    public Moment EndAt { get; private set; }

    /// <summary>The working bikes on board after the stops so far.</summary>
    public int EndLoad => endCargo.Bikes;

    private bool IsPinnedStopPublished => Report.Pinned && Published.Count > 0 && Published[0].Place == Report.Place;

    /// <summary>Starts the route afresh. A van that is under way or at work keeps that stop.</summary>
    /// <param name="pinnedBikes">The bikes to move at that stop.</param>
    public void Rewrite(int pinnedBikes = 0)
    {
        Rewritten = true;
        draft.Clear();
        Break = null;
        EndPlace = Report.Place;
        EndAt = ReadyAt;
        endCargo = Report.Cargo;
        if (!Report.Pinned)
            return;

        var arriveAt = Report.Phase == VanPhase.Driving ? ReadyAt : Report.ArrivedAt;
        var departAt = Moment.Min(Report.DepartedAt, arriveAt);
        var bikes = FitInVan(pinnedBikes, TimeForBikesAtPinnedStop(ReadyAt));
        Append(new Stop(Report.Place, departAt, arriveAt, StopTasks.MoveBikes(bikes)), workFrom: ReadyAt);
    }

    /// <summary>Whether a place is the depot or in the van's zone.</summary>
    public bool Serves(Place place) => city.IsServedBy(place, van);

    /// <summary>The soonest that the van can reach a place after the stops so far.</summary>
    public Moment ArrivalAt(Place place) => travel.Arrival(EndPlace, place, EndAt);

    /// <summary>The most bikes that the van has time to move at a place, and still get home.</summary>
    /// <returns>Below zero if it cannot or may not go there.</returns>
    public int TimeForBikes(Place place, Moment from) =>
        from < stock.UnconfirmedUntil(place) ? -1 : TimeIfSent(place, from);

    /// <summary>Adds a stop, with as many of the bikes as load and time allow.</summary>
    /// <param name="notBefore">The van waits, so as to arrive no sooner.</param>
    /// <returns>False if no bike could be moved, and so nothing was added.</returns>
    public bool Add(Place place, int bikes, Moment notBefore = default)
    {
        var leg = travel.Between(EndPlace, place);
        var departAt = notBefore > EndAt ? Moment.Max(EndAt, travel.LatestDeparture(leg, notBefore)) : EndAt;
        var arriveAt = travel.Arrival(leg, departAt);
        var possible = FitInVan(bikes, TimeForBikes(place, arriveAt));
        if (possible == 0)
            return false;
        Append(new Stop(place, departAt, arriveAt, StopTasks.MoveBikes(possible)), workFrom: arriveAt);
        return true;
    }

    /// <summary>Adds a stop only to collect or hand in broken bikes. It is dropped if there are none.</summary>
    public void AddForBroken(Place place) => AddEvenIfIdle(place, bikes: 0, EndAt);

    /// <returns>False if the van cannot or may not go there.</returns>
    private bool AddEvenIfIdle(Place place, int bikes, Moment departAt)
    {
        var arriveAt = travel.Arrival(EndPlace, place, departAt);
        var timeForBikes = TimeIfSent(place, arriveAt);
        if (timeForBikes < 0)
            return false;
        var tasks = StopTasks.MoveBikes(FitInVan(bikes, timeForBikes));
        Append(new Stop(place, departAt, arriveAt, tasks), workFrom: arriveAt);
        return true;
    }

    /// <summary>Like <see cref="TimeForBikes"/>, for a stop that needs no policy's choice.</summary>
    private int TimeIfSent(Place place, Moment from) =>
        stock.IsOpen(place) && Serves(place) ? BikesWithin(LeaveForHomeBy(place) - from) : -1;

    /// <summary>
    /// The most bikes that the van may move at its pinned stop. Running late does not cut the count that it set out
    /// with, or the drive would be wasted. An ordered stop after it does, and so does being sent home.
    /// </summary>
    public int TimeForBikesAtPinnedStop(Moment from)
    {
        var bikes = TimeIfSent(Report.Place, from);
        if (!wasSentHome && stock.IsOpen(Report.Place))
            bikes = Math.Max(bikes, Math.Abs(PublishedPinnedBikes));
        if (order is null || order.Place == Report.Place)
            return bikes;
        var leg = travel.Between(Report.Place, order.Place);
        var leaveBy = travel.LatestDeparture(leg, LeaveForHomeBy(order.Place));
        return Math.Min(bikes, BikesWithin(leaveBy - from));
    }

    private int BikesWithin(long seconds)
    {
        if (seconds < 0)
            return -1;
        var secondsPerBike = travel.Handling.SecondsPerBike;
        return seconds >= (long)van.Capacity * secondsPerBike ? van.Capacity : (int)seconds / secondsPerBike;
    }

    private Moment LeaveForHomeBy(Place place) => travel.LeaveForHomeBy(place, Duty.To);

    /// <summary>As many of the bikes as the van has, or has room for, and has time to move.</summary>
    private int FitInVan(int bikes, int timeForBikes)
    {
        var most = Math.Max(0, timeForBikes);
        var room = Math.Max(0, van.Capacity - endCargo.RoomTaken);
        return Math.Clamp(bikes, -Math.Min(most, room), Math.Min(most, endCargo.Bikes));
    }

    private void Append(Stop stop, Moment workFrom)
    {
        draft.Add(stop);
        EndPlace = stop.Place;
        EndAt = Moment.Max(now, workFrom + stop.Tasks.Seconds(travel.Handling));
        endCargo += stop.Tasks.CargoChange;
    }
}
