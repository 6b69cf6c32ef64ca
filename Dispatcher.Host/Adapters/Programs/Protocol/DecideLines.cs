using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Programs.Protocol;

/// <summary>
/// The <c>decide</c> lines of one scenario. Each holds an epoch, with only the stations that changed since the last.
/// </summary>
internal sealed class DecideLines(City city)
{
    private readonly PlaceStock?[] sent = new PlaceStock?[city.Stations.Count];

    /// <summary>The id of the last line, which its answer must repeat.</summary>
    public int LastId { get; private set; }

    public byte[] Next(Epoch epoch)
    {
        LastId++;
        var pace = epoch.Travel.Pace;
        return Lines.Write(
            new
            {
                Type = "decide",
                Id = LastId,
                Now = epoch.Now.UnixSeconds,
                UtcOffsetSeconds = city.Calendar.Zone.GetUtcOffset(epoch.Now.ToInstant()).Seconds,
                Trigger = epoch.Trigger is { } van ? city.IdOf(van) : null,
                Pace = new
                {
                    pace.DrivingFactor,
                    pace.Handling.ParkingSeconds,
                    pace.Handling.SecondsPerBike,
                    pace.HomeMargin,
                },
                DepotBikes = epoch.Stock.Bikes(Place.Depot),
                Stations = ChangedStations(epoch.Stock),
                Vans = epoch.Tours.Select(tour => VanOf(tour, epoch)),
            }
        );
    }

    private static long? TimeOrNull(Moment moment) => moment == default ? null : moment.UnixSeconds;

    private List<object> ChangedStations(StockView view)
    {
        var changed = new List<object>();
        foreach (var station in city.StationPlaces)
        {
            var stock = view.Of(station);
            if (sent[station.Index] == stock)
                continue;
            sent[station.Index] = stock;
            changed.Add(StationOf(station, stock));
        }
        return changed;
    }

    private object StationOf(Place station, PlaceStock stock) =>
        new
        {
            Id = city.IdOf(station),
            stock.Bikes,
            stock.Stands,
            Broken = stock.BrokenToCollect,
            Open = stock.IsOpen,
            stock.Priority,
            HeardAt = stock.LastHeard.Time?.UnixSeconds,
            WorkedAt = TimeOrNull(stock.LastWorkedAt),
            UnconfirmedUntil = TimeOrNull(stock.UnconfirmedUntil),
        };

    private object VanOf(Tour tour, Epoch epoch) =>
        new
        {
            Id = city.IdOf(tour.Van),
            tour.Due,
            Phase = WireName<VanPhase>.Of(tour.Report.Phase),
            Place = city.IdOf(tour.Report.Place),
            ReadyAt = tour.ReadyAt.UnixSeconds,
            Load = tour.Report.Cargo.Bikes,
            tour.Report.Cargo.Broken,
            tour.Capacity,
            ShiftStart = tour.Duty.From.UnixSeconds,
            ShiftEnd = tour.Duty.To.UnixSeconds,
            Break = tour.OwedBreak is { } window ? BreakOf(window) : null,
            PinnedBikes = tour.Report.Pinned ? tour.RemainingPinnedBikes : (int?)null,
            MidStop = epoch.IsMidStop(tour),
            Stops = tour.RemainingStops.Select(StopOf),
        };

    private static object BreakOf(BreakWindow window) =>
        new
        {
            From = window.From.UnixSeconds,
            To = window.To.UnixSeconds,
            window.Seconds,
        };

    private object StopOf(Stop stop) =>
        new
        {
            Place = city.IdOf(stop.Place),
            stop.Bikes,
            DepartAt = stop.DepartAt.UnixSeconds,
            ArriveAt = stop.ArriveAt.UnixSeconds,
        };
}
