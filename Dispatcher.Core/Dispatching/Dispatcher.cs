using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Dispatching.Planning;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Dispatching.Vans;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching;

/// <summary>
/// A deterministic function from (state, message) to (state, plans), with no clock, I/O or chance of its own. The live
/// service, the simulator and recovery from the journal all run it. The caller must keep duplicates away.
/// </summary>
internal sealed class Dispatcher
{
    private const int FarthestVanKm = 100;

    /// <summary>The wall clock ticks each minute. A longer pause is a jump, or time switched off.</summary>
    private const int LongestPauseSeconds = 5 * Seconds.PerMinute;

    private static readonly Duration FarAhead = Duration.FromDays(1);
    private static readonly Duration ToleratedSkew = Duration.FromMinutes(5);

    private readonly Roster roster;
    private readonly PaceLearner pace;
    private readonly FeedLagLearner feedLag = new();
    private readonly StockTracker stock;
    private readonly FleetTracker fleet;
    private readonly OrderedStopCheck stopCheck;
    private readonly Planner planner;
    private readonly OverrideHandler overrides;

    /// <summary>The state that it started from, if that has stations or vans which this city lacks.</summary>
    private SavedState? withAbsent;

    private IReadOnlyList<LapsedClosure>? lapsedClosures;

    /// <param name="saved">It may come from another version of the city. See <see cref="SavedState"/>.</param>
    public Dispatcher(Forecast forecast, IPolicy policy, SavedState? saved = null)
    {
        City = forecast.City;
        roster = new Roster(City);
        pace = new PaceLearner(City);
        stock = new StockTracker(City, feedLag);
        fleet = new FleetTracker(City, stock, roster, pace);
        stopCheck = new OrderedStopCheck(City, stock.View, roster, pace);
        planner = new Planner(forecast, policy, stock.View, fleet, roster, pace);
        overrides = new OverrideHandler(City, stock, fleet, roster, stopCheck, planner);
        if (saved is not null)
            Restore(saved);
    }

    public City City { get; }

    /// <summary>Null until the first message.</summary>
    public Moment? Now { get; private set; }

    public StockView Stock => stock.View;

    /// <summary>Each van's current plan, in the city's order.</summary>
    public IReadOnlyList<Plan> Plans => planner.Plans;

    /// <summary>The demand from the start of today. Null until the first message.</summary>
    public Outlook? Outlook => Now is { } now ? planner.OutlookAt(now) : null;

    /// <summary>Today's weather, if an override has set it.</summary>
    public Weather Weather => Outlook?.Weather ?? Weather.Unknown;

    /// <summary>The city's roads at the pace learnt so far.</summary>
    public Travel Travel => pace.Travel;

    public Learnt Learnt => new(pace.Travel.Pace, pace.StopCount, feedLag.LagSeconds, feedLag.Samples.Count);

    /// <summary>A station's own last count of working bikes, without the vans' moves that it has yet to show.</summary>
    public int CountOf(Place station) => stock.StateOf(station).Working.Reported;

    /// <summary>The broken bikes in a station's own last count.</summary>
    public int BrokenCountOf(Place station) => stock.StateOf(station).Broken?.Reported ?? 0;

    /// <summary>All the broken bikes believed to be at a station, with those that a driver had to leave.</summary>
    public int BrokenAt(Place station) => stock.StateOf(station).Broken?.Believed() ?? 0;

    public VanState Van(VanIndex van) => fleet[van];

    public Plan PlanOf(VanIndex van) => Plans[van.Value];

    /// <summary>The shift that a van works, or else its next one today.</summary>
    public Duty? DutyOf(VanIndex van) => Now is { } now ? roster.CurrentOrNext(van, fleet[van], now) : null;

    /// <summary>The break that a van on duty has yet to take, or to finish.</summary>
    public BreakWindow? OwedBreakOf(VanIndex van) =>
        Now is { } now && fleet[van].Report.OnDuty
            ? fleet[van].Report.Owed(roster.BreakOf(van, fleet[van].Duty, now), now)
            : null;

    /// <summary>Whether the station itself says that it is out of service.</summary>
    public bool IsOutOfService(Place station) => stock.StateOf(station).OutOfService;

    /// <summary>Whether the station's own status keeps vans away, whatever the console has ordered.</summary>
    public bool RefusesVans(Place station) => stock.StateOf(station).RefusesVans;

    public StationClosure? ClosureOf(Place station) => stock.ClosureOf(station);

    public SavedState Save()
    {
        var state = new SavedStateWriter(City).Write(Now, stock, fleet, planner, pace, feedLag);
        state = state with { LapsedClosures = lapsedClosures };
        return withAbsent is null ? state : AbsentState.AddTo(state, withAbsent);
    }

    /// <summary>For recovery, which reads plans back from the journal instead of running the policy again.</summary>
    public void RestorePlan(Plan plan) => planner.Restore(plan);

    /// <param name="receivedAt">The wall clock when the message came in, or null if time follows the messages.</param>
    /// <param name="useFallback">For a replay: the policy failed on this message, so the greedy rule plans it.</param>
    public Outcome Apply(Message message, Instant? receivedAt = null, bool useFallback = false)
    {
        if (message is Reset reset)
        {
            return receivedAt is null
                ? OnReset(reset)
                : Outcome.Rejected("reset needs a service that runs with --clock events.");
        }

        var ahead = TimeAhead(message, receivedAt);
        if (ahead > FarAhead)
        {
            return Outcome.Rejected(
                "\"at\" is more than a day ahead of the dispatcher's time. Set the sender's clock."
            );
        }

        if (receivedAt is not null)
            FollowWallClock(message, receivedAt.Value);

        // A device whose clock runs fast must not make the right messages that follow look stale.
        var stamp = new Stamp(receivedAt is { } wall && ahead > ToleratedSkew ? wall : message.At, message.Seq);
        var time = Moment.Of(receivedAt ?? message.At);
        var request = new PlanningRequest(Moment.Max(Now ?? time, time), message.Id, useFallback);
        var outcome = message switch
        {
            StationStatus status => OnStatus(status, stamp),
            VanEvent vanEvent => OnVanEvent(vanEvent, stamp, request),
            VanPosition position => OnPosition(position, stamp, request),
            Override order => OnOverride(order, request),
            ClockTick => OnClock(request),
            _ => throw new ArgumentException($"No rule for {message.GetType().Name}.", nameof(message)),
        };
        if (outcome.Status == AckStatus.Applied)
            Now = request.Now;
        return outcome;
    }

    private void Restore(SavedState saved)
    {
        Now = saved.Now;
        withAbsent = AbsentState.KeepIfAny(saved, City);
        lapsedClosures = saved.LapsedClosures;
        var reader = new SavedStateReader(saved, City);
        reader.RestoreInto(pace, feedLag);
        reader.RestoreInto(stock, fleet, planner);
    }

    /// <summary>Only a clock message turns the time back, because no other is sure to be applied.</summary>
    private void FollowWallClock(Message message, Instant wall)
    {
        if (message is ClockTick && ClockRewind.IsNeeded(Now, wall))
        {
            Restore(new ClockRewind(Now!.Value, Moment.Of(wall)).Apply(Save()));
            lapsedClosures = null;
        }
        else if (Moment.Of(wall) - Now > LongestPauseSeconds)
        {
            // The service may also be switched off for a while before its clock is put right.
            lapsedClosures = [.. ClosuresEndingBy(Moment.Of(wall)).UnionBy(lapsedClosures ?? [], one => one.Station)];
        }
    }

    /// <summary>
    /// Where time follows the messages, the first one and any clock message may move it any distance.
    /// </summary>
    private Duration TimeAhead(Message message, Instant? receivedAt)
    {
        if (receivedAt is { } wall)
            return message.At - wall;
        return Now is { } now && message is not ClockTick ? message.At - now.ToInstant() : Duration.Zero;
    }

    private IEnumerable<LapsedClosure> ClosuresEndingBy(Moment moment) =>
        from station in City.StationPlaces
        let until = stock.StateOf(station).Orders.ClosedUntil
        where until <= moment
        select new LapsedClosure(City.IdOf(station), until!.Value);

    private Outcome OnReset(Reset reset)
    {
        Now = Moment.Of(reset.At);
        withAbsent = null;
        pace.Restore([]);
        feedLag.Restore([]);
        stock.Reset();
        fleet.Reset();
        return Outcome.Of(planner.Reset(new PlanningRequest(Now.Value, reset.Id)));
    }

    /// <summary>Changes no plan. The next <c>clock</c> message or van event replans with the new count.</summary>
    private Outcome OnStatus(StationStatus status, Stamp stamp)
    {
        if (!City.TryFindPlace(status.Station, out var place))
            return Outcome.Rejected(UnknownIds.Station(status.Station));
        if (stamp.IsOlderThan(Stock.LastHeard(place)))
            return Outcome.Stale;
        stock.OnStatus(place, status, stamp);
        return Outcome.Applied;
    }

    private Outcome OnVanEvent(VanEvent message, Stamp stamp, PlanningRequest request)
    {
        if (!City.TryFindVan(message.Van, out var van))
            return Outcome.Rejected(UnknownIds.Van(message.Van));
        if (!City.TryFindPlace(message.Place, out var place))
            return Outcome.Rejected(UnknownIds.Place(message.Place));
        if (WhyTooMuch(message.CargoOnBoard, City.VanAt(van)) is { } refusal)
            return Outcome.Rejected(refusal);
        if (message.Until is { } until && (until <= stamp.At || until - stamp.At > FarAhead))
            return Outcome.Rejected("\"until\" must be after the start of the shift, and within a day of it.");
        var before = fleet[van].Report;
        if (stamp.IsOlderThan(before.LastEvent))
            return Outcome.Stale;
        if (message.Type == VanEventType.Undone)
            return OnUndo(van, message, stamp, request);

        var unloaded = fleet.OnEvent(van, message, place, stamp);
        var asked = PlanOf(van).FirstStop;
        var isAskedStop = asked?.Place == place;
        if (message.Type == VanEventType.Finished && isAskedStop)
        {
            var brokenAsked = asked!.Value.Tasks[TaskKind.CollectBroken];
            if (brokenAsked > 0 && message.Cargo.Broken - before.Cargo.Broken < brokenAsked)
                stock.StopCollectingBroken(place);
        }

        var followsPlan = isAskedStop && FollowsPlan(before, message);
        return UpdatePlans(request with { Trigger = van }, retimeOnly: followsPlan, unloaded.Bikes);
    }

    private static string? WhyTooMuch(Cargo cargo, Van van)
    {
        if (cargo.Bikes > van.Capacity)
        {
            return $"A load of {cargo.Bikes} is more than the {van.Capacity} that {van.Id} holds. "
                + "Correct the load, or the capacity in city.json.";
        }
        if (cargo.RoomTaken > van.Capacity)
        {
            return $"A load of {cargo.Bikes} and {cargo.Broken} broken are more than the {van.Capacity} "
                + $"that {van.Id} holds. Leave broken bikes out of the load.";
        }
        return null;
    }

    /// <summary>Whether an event at the plan's first stop is only progress, which needs no new decision.</summary>
    private static bool FollowsPlan(VanReport before, VanEvent message)
    {
        // The plan of a van on a break holds no work.
        if (!before.OnDuty || before.Phase == VanPhase.OnBreak)
            return false;
        return message.Type == VanEventType.Moved
            || (message.Type == VanEventType.Departed && message.Cargo == before.Cargo);
    }

    private Outcome OnUndo(VanIndex van, VanEvent message, Stamp stamp, PlanningRequest request)
    {
        if (fleet[van].UndoPoint is null || fleet[van].Report.LastEventId != message.Undoes)
        {
            return Outcome.Rejected(
                "Only the van's last event can be undone, and only once. "
                    + "Send the right place and load with the next event."
            );
        }
        fleet.Undo(van, message.Id, stamp);
        fleet.CarryOverShifts(request.Now);
        return UpdatePlans(request with { Trigger = van });
    }

    private Outcome OnPosition(VanPosition message, Stamp stamp, PlanningRequest request)
    {
        if (!City.TryFindVan(message.Van, out var van))
            return Outcome.Rejected(UnknownIds.Van(message.Van));
        var report = fleet[van].Report;
        if (message.Position.KmTo(City.PositionOf(report.Place)) > FarthestVanKm)
        {
            return Outcome.Rejected(
                $"The position is over {FarthestVanKm} km from the van's stop. Check that lat and lon are not swapped."
            );
        }

        if (stamp.IsOlderThan(report.LastPosition))
            return Outcome.Stale;
        fleet.OnPosition(van, message.Position, stamp);
        return report.Phase == VanPhase.Driving
            ? UpdatePlans(request with { Trigger = van }, retimeOnly: true)
            : Outcome.Applied;
    }

    private Outcome OnOverride(Override order, PlanningRequest request)
    {
        if (overrides.Apply(order, request.Now) is { } refusal)
            return Outcome.Rejected(refusal);
        return order.Type == OverrideType.Note ? Outcome.Applied : OnClock(request);
    }

    private Outcome OnClock(PlanningRequest request)
    {
        fleet.CarryOverShifts(request.Now);
        return UpdatePlans(request with { AllVansDue = true });
    }

    /// <param name="retimeOnly">The trigger van follows its plan, so the policy need not be asked.</param>
    /// <param name="bikesUnloaded">What that van has just unloaded; below zero, loaded.</param>
    private Outcome UpdatePlans(PlanningRequest request, bool retimeOnly = false, int bikesUnloaded = 0)
    {
        stock.ReopenStations(request.Now);
        stock.SettleDoubtedCounts(request.Now);
        if (DropImpossibleOrders(request.Now, justReported: retimeOnly ? null : request.Trigger))
            return Outcome.Of(planner.Replan(request with { AllVansDue = true }));
        return Outcome.Of(retimeOnly ? planner.Retime(request, bikesUnloaded) : planner.Replan(request));
    }

    /// <param name="justReported">The van whose event has just changed its course, if any.</param>
    /// <returns>Whether any order was dropped.</returns>
    private bool DropImpossibleOrders(Moment now, VanIndex? justReported)
    {
        var anyDropped = false;
        foreach (var van in City.VanIndices)
        {
            if (fleet[van].Orders.NextStop is not { } stop)
                continue;
            if (stopCheck.WhyNot(van, fleet[van], stop.Place, now) is not { } reason)
                continue;
            var isCausedByEvent = van == justReported && reason is DropReason.NoTimeLeft or DropReason.ShiftEnded;
            fleet.DropNextStop(van, reason, now, undoBringsItBack: isCausedByEvent);
            anyDropped = true;
        }
        return anyDropped;
    }
}
