using BikeDispatch.Cities;
using BikeDispatch.Demand.Counts;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>Where the rows of all files of counts go. Each is used, or counted under a reason.</summary>
internal sealed class CountRows(City city)
{
    public const int MostBikes = 10_000;

    public StationIndex Stations { get; } = new(city.Stations);

    public CountCollector Collector { get; } = new(city);

    public SkippedRows Skipped { get; } = new();

    public long Used { get; private set; }

    /// <summary>For a row that does not say.</summary>
    public int FreeStandsAt(int station, int bikes, int broken) =>
        Math.Max(0, city.Stations[station].Capacity - bikes - broken);

    public void Add(int station, StationReading reading)
    {
        Collector.Add(station, reading);
        Used++;
    }
}
