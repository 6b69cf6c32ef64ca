using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Web.Views;

/// <summary>Turns one van of a snapshot into what its driver, and the console, are shown.</summary>
/// <param name="demo">Null unless the service runs the demo.</param>
internal sealed class VanViews(DemoControls? demo = null)
{
    public VanView Van(Snapshot snapshot, VanIndex index)
    {
        var city = snapshot.City;
        var van = city.VanAt(index);
        var seen = snapshot.Van(index);
        var (report, orders) = seen.State;
        return new VanView(
            van.Id,
            van.Capacity,
            report.Phase,
            Place: city.IdOf(report.Place),
            Origin: city.IdOf(report.Origin),
            Load: report.Cargo.Bikes,
            DepartedAt: city.LocalIfKnown(report.DepartedAt),
            ArrivedAt: city.LocalIfKnown(report.ArrivedAt),
            Shift: seen.Duty is { } duty ? ViewOf(duty, city) : null,
            Now: city.LocalIfKnown(snapshot.Now),
            Plan: ViewOf(seen.Plan, report.LastStoodAt, snapshot),
            report.Cargo.Broken,
            report.Position,
            Order: orders.NextStop is { } stop ? new OrderView(city.IdOf(stop.Place), stop.Bikes) : null,
            Note: orders.Note is { } note ? new NoteView(note.Id, note.Text, city.Local(note.At)) : null,
            report.LastEventId,
            CanUndo: seen.State.UndoPoint is not null,
            LastHeardAt: city.LocalIfKnown(seen.LastHeard),
            StartingLoad: van.StartingLoadWith(report.Cargo.Bikes, snapshot.DepotBikes),
            Simulated: demo is not null && !demo.IsByHand(index),
            Here: ViewOf(report.Place, city),
            DroppedOrder: orders.Dropped is { } dropped ? ViewOf(dropped, city) : null,
            AddedShifts:
            [
                .. orders.AddedShifts.Where(shift => shift.To > snapshot.Now).Select(shift => ViewOf(shift, city)),
            ],
            snapshot.CityVersion,
            OwedBreak: seen.OwedBreak is { } window ? ViewOf(window, city) : null,
            Work: ViewOf(report.Work)
        );
    }

    private static ShiftView ViewOf(Duty duty, City city) => new(city.Local(duty.From), city.Local(duty.To));

    private static DroppedOrderView ViewOf(DroppedOrder dropped, City city) =>
        new(dropped.PlaceId, dropped.Reason, city.Local(dropped.At));

    private static PlaceView ViewOf(Place place, City city)
    {
        var position = city.PositionOf(place);
        return new PlaceView(place.IsDepot ? "Depot" : city.StationAt(place).Name, position.Lat, position.Lon);
    }

    private static BreakWindowView ViewOf(BreakWindow window, City city) =>
        new(city.Local(window.From), city.Local(window.To), window.Seconds / Seconds.PerMinute);

    private static ShiftWorkView ViewOf(ShiftWork work) =>
        new(work.Stops, work.PickedUp, work.DroppedOff, work.BrokenCollected, Math.Round(work.Km, digits: 1));

    private static PlanView ViewOf(Plan plan, Place start, Snapshot snapshot)
    {
        var city = snapshot.City;
        var stops = plan.Stops.Select(
            (stop, index) => ViewOf(stop, index == 0 ? start : plan.Stops[index - 1].Place, snapshot)
        );
        var rest = plan.Break is { } planned
            ? new BreakView(city.Local(planned.From), city.Local(planned.To), planned.AfterStops)
            : null;
        return new PlanView(plan.Version, city.Local(plan.At), plan.CausedBy, [.. stops], rest);
    }

    private static StopStockView? StockAt(Stop stop, Snapshot snapshot)
    {
        if (stop.Place.IsDepot || snapshot.Now is not { } now)
            return null;
        var bikes = snapshot.Stations.Bikes[stop.Place.Index];
        var stands = snapshot.Stations.StandsAt(stop.Place);
        var outlook = snapshot.OutlookAt(now);
        var expected = new StockForecast(outlook, stop.Place, stands).StockAt(
            outlook.SlotsTo(Moment.Max(now, stop.ArriveAt)),
            bikes,
            outlook.SlotsTo(now)
        );
        return new StopStockView(bikes, (int)MathF.Round(expected), stands);
    }

    private static StopView ViewOf(Stop stop, Place from, Snapshot snapshot)
    {
        var city = snapshot.City;
        var place = ViewOf(stop.Place, city);
        var view = new StopView(
            city.IdOf(stop.Place),
            place.Name,
            place.Lat,
            place.Lon,
            city.Local(stop.DepartAt),
            city.Local(stop.ArriveAt),
            stop.Bikes,
            stop.Broken,
            Km: Math.Round(city.Travel.Between(from, stop.Place).Km, digits: 1),
            StockAt(stop, snapshot)
        );
        var why = stop.Why;
        if (why.Kind == ReasonKind.None)
            return view;
        return view with
        {
            Reason = why.InEnglish(city.Calendar),
            Why = new WhyView(why.Kind, why.HasTime ? city.Local(why.At) : null, why.Riders),
        };
    }
}
