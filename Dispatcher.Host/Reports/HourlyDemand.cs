using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Reports;

/// <summary>A city's expected rentals and returns in each hour of one kind of day.</summary>
internal sealed class HourlyDemand
{
    public const int Hours = 24;

    private const int SlotsPerHour = DayRates.Slots / Hours;

    /// <summary>The mean of the days of the week that are of this kind.</summary>
    public HourlyDemand(City city, DemandModel model, int month, DayKind kind, Weather weather = Weather.Unknown)
    {
        var days = DayType
            .All.Where(type => type.Kind == kind && type.Month == month && type.Weather == weather)
            .Select(model.For)
            .ToList();
        Kind = kind;
        Stations = [.. city.Stations.Select((station, index) => MeanOf(days, station, index))];
        Rentals = [.. Enumerable.Range(0, Hours).Select(hour => Stations.Sum(station => station.Rentals[hour]))];
        Returns = [.. Enumerable.Range(0, Hours).Select(hour => Stations.Sum(station => station.Returns[hour]))];
    }

    public DayKind Kind { get; }

    public IReadOnlyList<StationDemand> Stations { get; }

    /// <summary>Of all stations together.</summary>
    public double[] Rentals { get; }

    public double[] Returns { get; }

    private static StationDemand MeanOf(List<DayRates> days, Station station, int index)
    {
        var rentals = new double[Hours];
        var returns = new double[Hours];
        foreach (var rates in days)
        {
            for (var slot = 0; slot < DayRates.Slots; slot++)
            {
                rentals[slot / SlotsPerHour] += rates.Rentals(index)[slot] / days.Count;
                returns[slot / SlotsPerHour] += rates.Returns(index)[slot] / days.Count;
            }
        }
        return new StationDemand(station, rentals, returns);
    }
}
