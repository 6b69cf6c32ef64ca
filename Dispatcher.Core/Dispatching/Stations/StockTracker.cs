using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching.Stations;

/// <summary>
/// Follows every place's stock from statuses, vans' moves and orders, and keeps <see cref="View"/> in step.
/// </summary>
internal sealed class StockTracker
{
    private const int DepotStands = 1_000_000_000;

    private readonly City city;
    private readonly FeedLagLearner lag;
    private readonly PlaceArray<StationState> states;
    private readonly PlaceArray<PlaceStock> stocks;

    // The stations where a move is believed although a count claims to be newer.
    private readonly HashSet<Place> doubted = [];
    private Moment nextReopening = Moment.Never;

    public StockTracker(City city, FeedLagLearner lag)
    {
        this.lag = lag;
        this.city = city;
        states = new PlaceArray<StationState>(city.Stations.Count);
        stocks = new PlaceArray<PlaceStock>(city.Stations.Count);
        View = new StockView(stocks);
        Reset();
    }

    public StockView View { get; }

    /// <summary>Only for reading. Change a state through the methods here, which keep the view in step.</summary>
    public StationState StateOf(Place place) => states[place];

    public StationClosure? ClosureOf(Place station)
    {
        var closedUntil = states[station].Orders.ClosedUntil;
        if (states[station].Skip is { } skip)
            return new StationClosure(station, Moment.Max(skip.Until, closedUntil ?? skip.Until), skip.Reason);
        return closedUntil is { } until ? new StationClosure(station, until, Reason: null) : null;
    }

    /// <summary>Goes back to the city's opening stock.</summary>
    public void Reset()
    {
        foreach (var place in city.Places)
        {
            var opening = place.IsDepot ? city.Depot.Bikes : city.StationAt(place).Bikes;
            Restore(place, new StationState { Working = new BikeCount { Reported = opening } });
        }
    }

    public void Restore(Place place, StationState state)
    {
        states[place] = state;
        UpdateView(place);
    }

    public void OnStatus(Place place, StationStatus status, Stamp stamp)
    {
        states[place].OnStatus(status, stamp, lag);
        UpdateView(place);
    }

    /// <param name="unloaded">What left the van at this place; below zero, what it took on.</param>
    /// <param name="from">The earliest that the van can have begun the work.</param>
    public void OnVanMove(Place place, Cargo unloaded, Instant at, Instant from)
    {
        if (place.IsDepot)
        {
            AddToDepot(unloaded.Bikes, at);
            return;
        }
        states[place].OnVanMove(unloaded, at, from, lag);
        UpdateView(place);
    }

    public void UndoVanMove(Place station, Cargo unloaded, Instant at)
    {
        states[station].Working.UndoVanMove(new StockChange(at, unloaded.Bikes));
        states[station].Broken?.UndoVanMove(new StockChange(at, unloaded.Broken));
        states[station].BrokenLeft = 0;
        states[station].UnconfirmedUntil = default;
        UpdateView(station);
    }

    /// <summary>The depot's stock follows from the vans' loads, unless a newer status has counted it.</summary>
    public void AddToDepot(int bikes, Instant at)
    {
        var count = states[Place.Depot].Working;
        if (at >= count.LastStatus.At)
            count.Reported = Math.Max(0, count.Reported + bikes);
        UpdateView(Place.Depot);
    }

    /// <summary>A driver could not take the broken bikes here, and being sent straight back would not help.</summary>
    public void StopCollectingBroken(Place station)
    {
        states[station].BrokenLeft += View.Broken(station);
        UpdateView(station);
    }

    public void ResumeCollectingBroken()
    {
        foreach (var station in city.StationPlaces)
        {
            if (states[station].BrokenLeft == 0)
                continue;
            states[station].BrokenLeft = 0;
            UpdateView(station);
        }
    }

    /// <summary>Lets vans go again to a station whose count has not shown a move, since the move is in doubt.</summary>
    public void StopAwaitingConfirmation(Place station)
    {
        states[station].UnconfirmedUntil = default;
        UpdateView(station);
    }

    /// <param name="skip">Null lifts it.</param>
    public void SetSkip(Place station, StationSkip? skip)
    {
        states[station].Skip = skip;
        UpdateView(station);
    }

    /// <summary>An order replaces any skip, because the console knows of that.</summary>
    /// <param name="until">Null opens the station, also if it says that it is out of service.</param>
    public void SetClosedUntil(Place station, Moment? until)
    {
        states[station].Orders = states[station].Orders with { ClosedUntil = until };
        states[station].IsOpenedByOrder = until is null && states[station].OutOfService;
        states[station].UnconfirmedUntil = default;
        SetSkip(station, null);
    }

    public void SetPriority(Place station, int priority)
    {
        states[station].Orders = states[station].Orders with { Priority = priority };
        UpdateView(station);
    }

    /// <summary>A feed of changes says nothing more if a doubted count was right, so time settles it.</summary>
    public void SettleDoubtedCounts(Moment now)
    {
        if (doubted.Count == 0)
            return;
        var madeBy = (now - 2 * lag.AllowanceSeconds).ToInstant();
        foreach (var station in doubted.ToArray())
        {
            states[station].Working.SettleCountedMoves(madeBy);
            states[station].Broken?.SettleCountedMoves(madeBy);
            UpdateView(station);
        }
    }

    /// <summary>Ends the closures and skips whose time is up.</summary>
    public void ReopenStations(Moment now)
    {
        if (now < nextReopening)
            return;
        nextReopening = Moment.Never;
        foreach (var station in city.StationPlaces)
        {
            var state = states[station];
            if (state.Orders.ClosedUntil <= now)
                state.Orders = state.Orders with { ClosedUntil = null };
            if (state.Skip?.Until <= now)
                state.Skip = null;
            UpdateView(station);
        }
    }

    private void UpdateView(Place place)
    {
        var state = states[place];
        if (state.Orders.ClosedUntil is { } closedUntil)
            nextReopening = Moment.Min(nextReopening, closedUntil);
        if (state.Skip is { } skip)
            nextReopening = Moment.Min(nextReopening, skip.Until);

        if (state.Working.DoubtsLastCount || state.Broken?.DoubtsLastCount == true)
            doubted.Add(place);
        else if (doubted.Count > 0)
            doubted.Remove(place);

        var broken = place.IsDepot ? 0 : state.Broken?.Believed() ?? 0;
        state.BrokenLeft = Math.Min(state.BrokenLeft, broken);
        var admitsVans = !state.RefusesVans || state.IsOpenedByOrder;
        stocks[place] = new PlaceStock(
            Bikes: state.Working.Believed(),
            Stands: Math.Max(0, StandsInOrder(place, state) - broken),
            BrokenToCollect: broken - state.BrokenLeft,
            IsOpen: admitsVans && state.Orders.ClosedUntil is null && state.Skip is null,
            Priority: state.Orders.Priority,
            LastHeard: state.Working.LastStatus,
            state.LastWorkedAt,
            state.UnconfirmedUntil,
            IsInService: !state.OutOfService
        );
    }

    /// <summary>Room without limit would draw every spare bike, so the room only keeps ahead of the stock.</summary>
    private static int StandsWithValet(int capacity, StationState state)
    {
        var bikes = state.Working.Believed();
        var broken = state.Broken?.Believed() ?? 0;
        return broken + Math.Max(capacity, bikes + Math.Min(bikes, capacity));
    }

    /// <summary>A station that reports fewer bikes and free stands than its capacity has stands out of order.</summary>
    private int StandsInOrder(Place place, StationState state)
    {
        if (place.IsDepot)
            return DepotStands;
        if (state.HasValet)
            return StandsWithValet(city.StationAt(place).Capacity, state);
        if (state.ReportedFreeStands is not { } freeStands)
            return city.StationAt(place).Capacity;
        var reportedStands = state.Working.Reported + (state.Broken?.Reported ?? 0) + freeStands;
        return Math.Min(city.CapacityAt(place, Moment.Of(state.Working.LastStatus.At)), reportedStands);
    }
}
