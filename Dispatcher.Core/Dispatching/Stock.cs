using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching;

/// <summary>The dispatcher's belief about every place's bikes and stands, the depot's included.</summary>
internal sealed class Stock
{
    private const int DepotRoom = 1_000_000_000;

    private readonly City city;
    private readonly StationState[] states;
    private readonly int[] bikes;
    private readonly int[] stands;
    private readonly int[] toCollect;
    private readonly bool[] open;
    private readonly int[] priorities;
    private Moment nextReopening = Moment.Never;

    public Stock(City city)
    {
        this.city = city;
        states = new StationState[city.DepotPlace + 1];
        bikes = new int[states.Length];
        stands = new int[states.Length];
        toCollect = new int[states.Length];
        open = new bool[states.Length];
        priorities = new int[states.Length];
        for (var place = 0; place < states.Length; place++)
        {
            var opening = place == city.DepotPlace ? city.Depot.Bikes : city.Stations[place].Bikes;
            Restore(place, new StationState { ReportedBikes = opening });
        }
    }

    public int Bikes(int place) => bikes[place];

    /// <summary>The stands that a working bike can use: the capacity less broken bikes, or what the station says.</summary>
    public int Stands(int place) => stands[place];

    public int FreeStands(int place) => Math.Max(0, stands[place] - bikes[place]);

    /// <summary>The broken bikes that a van may be asked to collect.</summary>
    public int Broken(int place) => toCollect[place];

    /// <summary>Whether vans may be sent there.</summary>
    public bool IsOpen(int place) => open[place];

    /// <summary>How many times more than usual the dispatcher cares about it.</summary>
    public int Priority(int place) => priorities[place];

    /// <summary>
    /// When it stops being closed by an override or avoided after a skip; <see cref="Moment.Never"/> if only when opened.
    /// </summary>
    public Moment? ClosedUntil(int place) =>
        states[place] is { ClosedUntil: { } closed, AvoidedUntil: { } avoided }
            ? Moment.Max(closed, avoided)
            : states[place].ClosedUntil ?? states[place].AvoidedUntil;

    public SkipReason? SkipReason(int place) => states[place].SkipReason;

    /// <summary>Whether the station itself says that it is out of service.</summary>
    public bool IsOutOfService(int place) => states[place].OutOfService;

    /// <summary>The last status of this place, or <see cref="Stamp.None"/>.</summary>
    public Stamp LastHeard(int place) => states[place].Last;

    public void Report(int place, StationStatus status, Stamp stamp)
    {
        states[place].Report(status, stamp);
        Refresh(place);
    }

    public void VanMoved(int place, StockChange move, Instant arrivedAt)
    {
        if (place != city.DepotPlace)
            states[place].VanMoved(move, arrivedAt);
        else if (move.At >= states[place].Last.At)
            states[place].ReportedBikes = Math.Max(0, states[place].ReportedBikes + move.Bikes);
        Refresh(place);
    }

    public void VanCollected(int station, StockChange move, Instant arrivedAt)
    {
        states[station].Broken?.VanMoved(move, arrivedAt);
        Refresh(station);
    }

    /// <summary>A driver could not take them, and being sent straight back would not help.</summary>
    public void LeaveBroken(int station)
    {
        states[station].BrokenLeft += toCollect[station];
        Refresh(station);
    }

    public void RetryBroken()
    {
        for (var station = 0; station < city.DepotPlace; station++)
        {
            toCollect[station] += states[station].BrokenLeft;
            states[station].BrokenLeft = 0;
        }
    }

    public void UndoMove(int station, Instant at, int unloaded, int brokenUnloaded)
    {
        states[station].UndoMove(new StockChange(at, unloaded));
        states[station].Broken?.UndoMove(new StockChange(at, brokenUnloaded));
        states[station].BrokenLeft = 0;
        Refresh(station);
    }

    /// <param name="until">Null opens it, and lifts a skip too.</param>
    public void Close(int station, Moment? until)
    {
        states[station].ClosedUntil = until;
        Avoid(station, null, default);
    }

    /// <summary>Keeps vans away after a skip: half an hour for a street that is blocked, four hours for a fault. Null lifts it.</summary>
    public void Avoid(int station, SkipReason? reason, Moment from)
    {
        var seconds = reason == Messages.SkipReason.StationFaulty ? 4 * Seconds.PerHour : 30 * Seconds.PerMinute;
        states[station].SkipReason = reason;
        states[station].AvoidedUntil = reason is null ? null : from + seconds;
        Refresh(station);
    }

    public void SetPriority(int station, int priority)
    {
        states[station].Priority = priority;
        Refresh(station);
    }

    /// <summary>Opens the stations whose time is up.</summary>
    public void Reopen(Moment now)
    {
        if (now < nextReopening)
            return;
        nextReopening = Moment.Never;
        foreach (var (place, state) in states.Index())
        {
            if (state.ClosedUntil <= now)
                state.ClosedUntil = null;
            if (state.AvoidedUntil <= now)
            {
                state.AvoidedUntil = null;
                state.SkipReason = null;
            }
            Refresh(place);
        }
    }

    public StationState Save(int place) => states[place].Copy();

    public void Restore(int place, StationState state)
    {
        states[place] = state.Copy();
        Refresh(place);
    }

    private void Refresh(int place)
    {
        var state = states[place];
        open[place] = !state.OutOfService && state.ClosedUntil is null && state.AvoidedUntil is null;
        priorities[place] = state.Priority;
        nextReopening = Moment.Min(
            nextReopening,
            Moment.Min(state.ClosedUntil ?? Moment.Never, state.AvoidedUntil ?? Moment.Never)
        );
        bikes[place] = state.BelievedBikes();
        if (place == city.DepotPlace)
        {
            stands[place] = DepotRoom;
            return;
        }
        var (reported, broken) = state.Broken is { } count ? (count.ReportedBikes, count.BelievedBikes()) : (0, 0);
        state.BrokenLeft = Math.Min(state.BrokenLeft, broken);
        toCollect[place] = broken - state.BrokenLeft;
        var working = state.ReportedFreeStands is { } free
            ? Math.Min(city.CapacityAt(place, Moment.Of(state.Last.At)), state.ReportedBikes + reported + free)
            : city.Stations[place].Capacity;
        stands[place] = Math.Max(0, working - broken);
    }
}
