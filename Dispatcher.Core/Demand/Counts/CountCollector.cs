using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>Gathers a city's readings in any order, from tables, saved feeds or a journal.</summary>
internal sealed class CountCollector(City city)
{
    private readonly PackedReadings[] readings = [.. city.Stations.Select(_ => new PackedReadings())];
    private readonly List<VanMove>[] moves = [.. city.Stations.Select(_ => new List<VanMove>())];

    public long Count => readings.Sum(station => (long)station.Count);

    public void Add(int station, StationReading reading) => readings[station].Add(reading);

    public StationReading? LastAddedAt(int station) => readings[station].Last;

    /// <summary>The moves that drivers reported there. The caller adds to the list.</summary>
    public List<VanMove> MovesAt(int station) => moves[station];

    public void ForgetFrom(Moment moment)
    {
        for (var station = 0; station < readings.Length; station++)
        {
            readings[station] = readings[station].Before(moment);
            moves[station].RemoveAll(move => move.ReportedAt >= moment);
        }
    }

    /// <param name="watched">Null to work it out from the readings' times.</param>
    public CountHistory Finish(WatchedTime? watched = null) => new(city, readings, moves, watched);
}
