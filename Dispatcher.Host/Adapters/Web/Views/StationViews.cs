using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Web.Views;

internal sealed record StationDetailView(
    string Id,
    string Name,
    int Capacity,
    int Bikes,
    int FreeStands,
    int Broken,
    DateTimeOffset? LastHeardAt,
    IReadOnlyList<PastStockView> Today,
    IReadOnlyList<ForecastView> Forecast,
    IReadOnlyList<VisitView> Visits
);

internal sealed record PastStockView(DateTimeOffset At, int Bikes);

internal sealed record ForecastView(DateTimeOffset At, double Mean, int Low, int High);

internal sealed record VisitView(string Van, DateTimeOffset ArriveAt, int Bikes);

internal sealed record NearStationView(string Id, string Name, double Lat, double Lon, double Km);

/// <summary>One station in detail, and the search for one.</summary>
internal static class StationViews
{
    private const int MostFound = 20;

    public static NearStationView[] Near(City city, Position from, string text)
    {
        var typed = Spelling.FoldWithoutAccents(text);
        var nearest = city.Stations.Where(Matches).OrderBy(station => from.KmTo(station.Position)).Take(MostFound);
        return [.. nearest.Select(ViewOf)];

        bool Matches(Station station) =>
            Spelling.FoldWithoutAccents(station.Name).Contains(typed, StringComparison.Ordinal)
            || station.Id.Equals(text, StringComparison.OrdinalIgnoreCase);

        NearStationView ViewOf(Station station)
        {
            var km = Math.Round(from.KmTo(station.Position), digits: 2);
            return new NearStationView(station.Id, station.Name, station.Position.Lat, station.Position.Lon, km);
        }
    }

    public static StationDetailView Detail(Snapshot snapshot, Place place, Moment now)
    {
        var city = snapshot.City;
        var station = city.StationAt(place);
        var stations = snapshot.Stations;
        var bikes = stations.Bikes[place.Index];
        var earlier = stations
            .StockToday.Where(sample => sample.At < now && sample.Bikes[place.Index] != StockSample.Unknown)
            .Select(sample => new PastStockView(city.Local(sample.At), sample.Bikes[place.Index]));
        var visits = (
            from van in snapshot.Vans
            from stop in van.Plan.Stops
            where stop.Place == place
            orderby stop.ArriveAt
            select (Van: city.IdOf(van.Plan.Van), Stop: stop)
        ).ToList();
        var range = new StockRange(snapshot.OutlookAt(now), place, bikes, stations.StandsAt(place), now);
        var forecast = range.Forecast(visits.Select(visit => visit.Stop));

        return new StationDetailView(
            station.Id,
            station.Name,
            station.Capacity,
            bikes,
            FreeStands: stations.FreeStands[place.Index],
            Broken: stations.Broken[place.Index],
            LastHeardAt: city.LocalIfKnown(stations.LastHeard[place.Index]),
            Today: [.. earlier, new PastStockView(city.Local(now), bikes)],
            Forecast:
            [
                .. forecast.Select(point => new ForecastView(city.Local(point.At), point.Mean, point.Low, point.High)),
            ],
            Visits:
            [
                .. visits.Select(visit => new VisitView(visit.Van, city.Local(visit.Stop.ArriveAt), visit.Stop.Bikes)),
            ]
        );
    }
}
