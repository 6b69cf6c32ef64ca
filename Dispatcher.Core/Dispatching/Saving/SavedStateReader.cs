using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Dispatching.Planning;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Dispatching.Vans;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Saving;

/// <summary>
/// Puts a stored state into a dispatcher. Places and vans are matched by id, as the city may have changed.
/// </summary>
internal sealed class SavedStateReader(SavedState saved, City city)
{
    private const int OrderWaitsSeconds = 30 * Seconds.PerMinute;

    /// <summary>Each saved place in this city, or null if it is gone.</summary>
    private readonly Place?[] places =
    [
        .. saved.Places.Select(place => city.TryFindPlace(place.Id, out var found) ? found : (Place?)null),
    ];

    public void RestoreInto(PaceLearner pace, FeedLagLearner feedLag)
    {
        var timedStops = new List<TimedStop>();
        foreach (var stop in saved.TimedStops ?? [])
        {
            if (places[stop.From] is { } from && places[stop.To] is { } to)
                timedStops.Add(new TimedStop(from, to, stop.DepartedAt, stop.LegSeconds, stop.WorkSeconds, stop.Bikes));
        }
        pace.Restore(timedStops);
        feedLag.Restore(saved.FeedLags ?? []);
    }

    public void RestoreInto(StockTracker stock, FleetTracker fleet, Planner planner)
    {
        planner.Weather = saved.Weather;
        foreach (var (savedPlace, place) in saved.Places.Zip(places))
        {
            if (place is not null)
                stock.Restore(place.Value, Read(savedPlace.State));
        }
        foreach (var (id, state, plan) in saved.Vans)
        {
            if (!city.TryFindVan(id, out var van))
                continue;
            fleet.Restore(
                van,
                Read(saved.Version < 2 ? SavedStateUpgrade.FromVersion1(state) : state, city.VanAt(van))
            );
            planner.Restore(Read(plan, van));
        }
    }

    private static StationState Read(SavedStation station) =>
        new()
        {
            Working = Read(
                new SavedCount(
                    station.Last,
                    station.ReportedBikes,
                    station.Provisional,
                    station.Unclaimed,
                    station.ChangedAt
                )
            ),
            Broken = station.Broken is null ? null : Read(station.Broken),
            ReportedFreeStands = station.ReportedFreeStands,
            OutOfService = station.OutOfService,
            VansMayWork = station.VansMayWork,
            IsOpenedByOrder = station.IsOpenedByOrder,
            HasValet = station.HasValet,
            BrokenLeft = station.BrokenLeft,
            LastWorkedAt = station.LastWorkedAt,
            UnconfirmedUntil = station.UnconfirmedUntil,
            Skip = station is { SkipReason: { } reason, AvoidedUntil: { } until }
                ? new StationSkip(reason, until)
                : null,
            Orders = new StationOrders(station.ClosedUntil, station.Priority),
        };

    private static BikeCount Read(SavedCount count) =>
        new()
        {
            LastStatus = count.Last,
            Reported = count.ReportedBikes,
            ChangedAt = count.ChangedAt,
            Moves = [.. count.Provisional],
            Unclaimed = [.. count.Unclaimed],
        };

    private VanState Read(SavedVanState state, Van van)
    {
        UndoPoint? undo = null;
        if (state.LastStep is { } step && places[step.Place] is { } place)
            undo = new UndoPoint(Read(step.Before, van), step.Type, place, step.AtDepot, step.Unloaded);
        return new VanState(ReadReport(state, van), ReadOrders(state)) { UndoPoint = undo };
    }

    private VanReport ReadReport(SavedVanState state, Van van)
    {
        var report = new VanReport
        {
            Phase = state.Phase,
            // A van whose stop has left the city is nearer to where it came from than to the depot.
            Place = places[state.Place] ?? places[state.Origin] ?? Place.Depot,
            Origin = places[state.Origin] ?? Place.Depot,
            Cargo = new Cargo(state.Load, state.Broken).LimitedTo(van.Capacity),
            DepartedAt = state.DepartedAt,
            ArrivedAt = state.ArrivedAt,
            CargoOnArrival = state.CargoOnArrival ?? new Cargo(state.Load, state.Broken),
            IsStopTimed = state.IsStopTimed && places[state.Origin] is not null,
            IdleSince = state.IdleSince ?? state.Last.Time ?? default,
            HadBreak = state.HadBreak,
            RecentStops = [.. ReadRecentStops(state)],
            Work = state.Work,
            StartedDuty = state.Duty,
            LastEvent = state.Last,
            LastEventId = state.LastEventId,
            Position = state.Position,
            LastPosition = state.LastPosition,
        };
        var lostItsStop = report.Pinned && places[state.Place] is null;
        return lostItsStop ? report with { Phase = VanPhase.Waiting } : report;
    }

    private IEnumerable<PastStop> ReadRecentStops(SavedVanState state)
    {
        foreach (var stop in state.RecentStops ?? [])
        {
            if (places[stop.Place] is { } station)
                yield return new PastStop(station, stop.LeftAt);
        }
    }

    private VanOrders ReadOrders(SavedVanState state)
    {
        var orders = new VanOrders
        {
            Dropped = state.DroppedOrder,
            Note = state.Note,
            ShiftEnd = state.ShiftEnd,
            AddedShifts = [.. state.AddedShifts ?? []],
            EndedShifts = [.. state.EndedShifts ?? []],
        };
        if (state.Order is not { } order)
            return OrderThatHoldsAgain(state) is { } back ? orders.WithNextStop(back) : orders;
        if (places[order.Place] is { } place)
            return orders.WithNextStop(new OrderedStop(place, order.Bikes));
        return orders.WithNextStopDropped(
            new DroppedOrder(saved.Places[order.Place].Id, DropReason.StationRemoved, saved.Now ?? default)
            {
                Bikes = order.Bikes,
            }
        );
    }

    /// <summary>An order to a station that was edited out, and is soon put back.</summary>
    private OrderedStop? OrderThatHoldsAgain(SavedVanState state) =>
        state.DroppedOrder is { Reason: DropReason.StationRemoved } dropped
        && saved.Now - dropped.At <= OrderWaitsSeconds
        && city.TryFindStation(dropped.PlaceId, out var station)
            ? new OrderedStop(station, dropped.Bikes)
            : null;

    private Plan Read(SavedPlan plan, VanIndex van)
    {
        var stops = new List<Stop>();
        foreach (var stop in plan.Stops)
        {
            if (places[stop.Place] is not { } place)
                continue;
            var tasks = StopTasks.At(place, stop.Bikes, stop.Broken);
            stops.Add(new Stop(place, stop.DepartAt, stop.ArriveAt, tasks) { Why = stop.Why });
        }
        return new Plan(van, plan.Version, plan.At, plan.CausedBy, stops)
        {
            Break = stops.Count == plan.Stops.Count ? plan.Break : null,
        };
    }
}
