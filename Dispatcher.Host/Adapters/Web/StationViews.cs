using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Web;

internal sealed record StationDetailView(
    string Id,
    string Name,
    int Capacity,
    int Bikes,
    int FreeStands,
    int Broken,
    DateTimeOffset? LastHeardAt,
    IReadOnlyList<StockView> Today,
    IReadOnlyList<ForecastView> Forecast,
    IReadOnlyList<VisitView> Visits
);

internal sealed record StockView(DateTimeOffset At, int Bikes);

internal sealed record ForecastView(DateTimeOffset At, double Mean, int Low, int High);

internal sealed record VisitView(string Van, DateTimeOffset ArriveAt, int Bikes);

internal sealed record NearStationView(string Id, string Name, double Lat, double Lon, double Km);

/// <summary>One station in detail, and the search for one.</summary>
internal sealed class StationViews(ServiceOptions options, Views views)
{
    private const int MostFound = 20;
    private const int HorizonSeconds = 6 * Seconds.PerHour;
    private const double Tail = 0.1;

    private readonly City city = options.City;

    public NearStationView[] Near(Position from, string text) =>
        [
            .. city
                .Stations.Where(station =>
                    station.Name.Contains(text, StringComparison.OrdinalIgnoreCase)
                    || station.Id.Equals(text, StringComparison.OrdinalIgnoreCase)
                )
                .Select(station => (Station: station, Km: from.KmTo(station.Position)))
                .OrderBy(found => found.Km)
                .Take(MostFound)
                .Select(found => new NearStationView(
                    found.Station.Id,
                    found.Station.Name,
                    found.Station.Position.Lat,
                    found.Station.Position.Lon,
                    Math.Round(found.Km, 2)
                )),
        ];

    public StationDetailView Detail(Snapshot snapshot, int station)
    {
        var now = snapshot.Now ?? Moment.Of(options.WallTime());
        var visits = snapshot
            .Vans.SelectMany(van =>
                van.Plan.Stops.Where(stop => stop.Place == station)
                    .Select(stop => (Van: city.Vans[van.Plan.Van].Id, Stop: stop))
            )
            .OrderBy(visit => visit.Stop.ArriveAt)
            .ToList();
        var today = snapshot
            .StockToday.Where(sample => sample.At < now && sample.Bikes[station] != StockSample.Unknown)
            .Select(sample => new StockView(views.Local(sample.At), sample.Bikes[station]));
        var (id, name, _, capacity, _) = city.Stations[station];
        return new StationDetailView(
            id,
            name,
            capacity,
            snapshot.Bikes[station],
            snapshot.FreeStands[station],
            snapshot.Broken[station],
            views.LocalIfKnown(snapshot.LastHeard[station]),
            [.. today, new StockView(views.Local(now), snapshot.Bikes[station])],
            [.. Forecast(snapshot, station, now, new Queue<Stop>(visits.Select(visit => visit.Stop)))],
            [.. visits.Select(visit => new VisitView(visit.Van, views.Local(visit.Stop.ArriveAt), visit.Stop.Bikes))]
        );
    }

    private IEnumerable<ForecastView> Forecast(Snapshot snapshot, int station, Moment now, Queue<Stop> visits)
    {
        var outlook = options.Forecast.From(city.Calendar.DateOf(now), snapshot.Weather);
        var range = new StockRange(
            outlook,
            station,
            snapshot.Bikes[station],
            snapshot.Bikes[station] + snapshot.FreeStands[station],
            now
        );
        for (
            var at = now;
            at <= now + HorizonSeconds;
            at += DayRates.SlotSeconds - (at - outlook.Start) % DayRates.SlotSeconds
        )
        {
            while (at > now && visits.TryPeek(out var visit) && visit.ArriveAt <= at)
                range.Visit(visits.Dequeue());
            range.PassTo(at);
            // A nearly certain stock leaves the mean just outside its quantiles.
            var mean = Math.Round(range.Mean, 1);
            yield return new ForecastView(
                views.Local(at),
                mean,
                Math.Min(range.Quantile(Tail), (int)mean),
                Math.Max(range.Quantile(1 - Tail), (int)Math.Ceiling(mean))
            );
        }
    }
}
