using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Dispatching.Planning;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Dispatching.Vans;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Saving;

/// <summary>Copies a dispatcher's state into its stored form.</summary>
internal sealed class SavedStateWriter(City city)
{
    public SavedState Write(
        Moment? now,
        StockTracker stock,
        FleetTracker fleet,
        Planner planner,
        PaceLearner pace,
        FeedLagLearner feedLag
    )
    {
        var places = city.Places.Select(place => new SavedPlace(city.IdOf(place), Write(stock.StateOf(place))));
        var vans = planner.Plans.Select(plan => new SavedVan(city.IdOf(plan.Van), Write(fleet[plan.Van]), Write(plan)));
        return new SavedState(now, [.. places], [.. vans])
        {
            Weather = planner.Weather,
            TimedStops = [.. pace.Stops.Select(Write)],
            FeedLags = [.. feedLag.Samples],
        };
    }

    private static SavedStation Write(StationState state)
    {
        var working = Write(state.Working);
        return new SavedStation(
            working.Last,
            working.ReportedBikes,
            working.Provisional,
            working.Unclaimed,
            state.ReportedFreeStands,
            state.OutOfService,
            state.Orders.ClosedUntil,
            AvoidedUntil: state.Skip?.Until,
            SkipReason: state.Skip?.Reason,
            state.Orders.Priority,
            Broken: state.Broken is null ? null : Write(state.Broken),
            state.BrokenLeft,
            working.ChangedAt,
            state.LastWorkedAt,
            state.UnconfirmedUntil,
            state.VansMayWork,
            state.IsOpenedByOrder,
            state.HasValet
        );
    }

    private static SavedCount Write(BikeCount count) =>
        new(count.LastStatus, count.Reported, [.. count.Moves], [.. count.Unclaimed], count.ChangedAt);

    private SavedVanState Write(VanState state)
    {
        var (report, orders) = state;
        return new SavedVanState
        {
            Phase = report.Phase,
            Place = IndexOf(report.Place),
            Origin = IndexOf(report.Origin),
            Load = report.Cargo.Bikes,
            Broken = report.Cargo.Broken,
            DepartedAt = report.DepartedAt,
            ArrivedAt = report.ArrivedAt,
            CargoOnArrival = report.CargoOnArrival,
            IsStopTimed = report.IsStopTimed,
            IdleSince = report.IdleSince,
            HadBreak = report.HadBreak,
            RecentStops = [.. report.RecentStops.Select(past => new SavedPastStop(IndexOf(past.Station), past.LeftAt))],
            Work = report.Work,
            Duty = report.StartedDuty,
            Last = report.LastEvent,
            LastEventId = report.LastEventId,
            LastStep = state.UndoPoint is null ? null : Write(state.UndoPoint),
            Position = report.Position,
            LastPosition = report.LastPosition,
            Order = orders.NextStop is { } stop ? new SavedOrder(IndexOf(stop.Place), stop.Bikes) : null,
            DroppedOrder = orders.Dropped,
            Note = orders.Note,
            ShiftEnd = orders.ShiftEnd,
            AddedShifts = orders.AddedShifts,
            EndedShifts = orders.EndedShifts,
        };
    }

    private SavedUndoPoint Write(UndoPoint undo) =>
        new(Write(undo.Without), undo.Type, IndexOf(undo.Place), undo.BikesToDepot, undo.Unloaded);

    private SavedTimedStop Write(TimedStop stop) =>
        new(IndexOf(stop.From), IndexOf(stop.To), stop.DepartedAt, stop.LegSeconds, stop.WorkSeconds, stop.Bikes);

    private SavedPlan Write(Plan plan) =>
        new(plan.Version, plan.At, plan.CausedBy, [.. plan.Stops.Select(Write)], plan.Break);

    private SavedStop Write(Stop stop) =>
        new(IndexOf(stop.Place), stop.DepartAt, stop.ArriveAt, stop.Bikes, stop.Broken, stop.Why);

    /// <summary>Its index in <see cref="City.Places"/>.</summary>
    private int IndexOf(Place place) => place.IsDepot ? city.Stations.Count : place.Index;
}
