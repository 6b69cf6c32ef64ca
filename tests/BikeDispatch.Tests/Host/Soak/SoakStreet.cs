using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Host.Soak;

internal sealed record TrueCount(int Bikes, int Broken);

/// <summary>
/// The truth of a synthetic town of twelve stations. Riders go downhill in the morning, and fewer come back. Some bikes
/// break. Nobody can rent from 01:00 to 05:00, and one of the van's shifts lies in that time.
/// </summary>
internal sealed class SoakStreet(Random random)
{
    public const int StepSeconds = 5 * Seconds.PerMinute;
    public const int Stands = 16;

    private const int StationCount = 12;
    private const double BreakChance = 0.02;

    public CityDefinition City { get; } =
        new Town().Definition with
        {
            Stations = [.. Enumerable.Range(0, StationCount).Select(NewStation)],
            Vans = [new Van("van-1", Capacity: 14, [Town.Shift("02:00", "04:00"), Town.Shift("08:00", "21:00")])],
        };

    public Moment Now { get; private set; } = Town.At("05:00");

    public int Hour => Town.Calendar.LocalTimeOf(Now).Hour;

    public bool IsClosed => Hour is >= 1 and < 5;

    /// <summary>In the city's order.</summary>
    public TrueCount[] Counts { get; } = [.. Enumerable.Repeat(new TrueCount(Stands / 2, Broken: 0), StationCount)];

    public int IndexOf(string stationId) => City.Stations.Index().Single(station => station.Item.Id == stationId).Index;

    public void Step()
    {
        Now += StepSeconds;
        var riders = Hour is >= 6 and < 23 ? random.Next(4) : 0;
        for (var rider = 0; rider < riders; rider++)
        {
            int[] ends = [random.Next(StationCount), random.Next(StationCount)];
            if (Hour < 11)
                Array.Sort(ends);
            Ride(ends[0], ends[1]);
        }
    }

    /// <returns>As much of a van's work as the station allows.</returns>
    public (int Unloaded, int BrokenCollected) Work(int station, int bikes, int broken)
    {
        var count = Counts[station];
        var collected = Math.Min(broken, count.Broken);
        var unloaded = Math.Clamp(bikes, -count.Bikes, FreeStands(count) + collected);
        Counts[station] = new TrueCount(count.Bikes + unloaded, count.Broken - collected);
        return (unloaded, collected);
    }

    public static int FreeStands(TrueCount count) => Stands - count.Bikes - count.Broken;

    private static Station NewStation(int index)
    {
        var position = new Position(45 + 0.004 * (index / 3), 10 + 0.006 * (index % 3));
        return new Station($"s{index}", $"Street {(char)('A' + index)}", position, Stands, Stands / 2);
    }

    private void Ride(int from, int to)
    {
        if (Counts[from].Bikes == 0 || FreeStands(Counts[to]) == 0)
            return;
        Counts[from] = Counts[from] with { Bikes = Counts[from].Bikes - 1 };
        Counts[to] =
            random.NextDouble() < BreakChance
                ? Counts[to] with
                {
                    Broken = Counts[to].Broken + 1,
                }
                : Counts[to] with
                {
                    Bikes = Counts[to].Bikes + 1,
                };
    }
}
