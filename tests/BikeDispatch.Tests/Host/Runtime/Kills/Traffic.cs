using BikeDispatch.Cities;
using BikeDispatch.Messages;
using NodaTime;

namespace BikeDispatch.Tests.Host.Runtime.Kills;

/// <summary>Makes up a working day's messages, and remembers what each station and van said last.</summary>
internal sealed class Traffic(City city, Random random)
{
    private static readonly VanEventType[] StepsOfAStop =
    [
        VanEventType.Departed,
        VanEventType.Arrived,
        VanEventType.Moved,
        VanEventType.Finished,
    ];

    private readonly int[] steps = new int[city.Vans.Count];
    private readonly string[] places = [.. city.Vans.Select(_ => Depot.Id)];
    private Instant now = city.Calendar.StartOf(new LocalDate(2025, 5, 14)).ToInstant() + Duration.FromHours(8);
    private int sent;

    public Dictionary<string, int> Stocks { get; } = [];

    public Dictionary<string, int> Loads { get; } = [];

    /// <param name="nextStopOf">Where a van's plan sends it, which it mostly follows.</param>
    public Message Next(Func<VanIndex, Place?> nextStopOf)
    {
        var id = $"m-{sent}";
        sent++;
        var station = city.Stations[random.Next(city.Stations.Count)];
        now += Duration.FromSeconds(random.Next(1, 8));
        switch (random.Next(100))
        {
            case < 60:
                var bikes = random.Next(station.Capacity - 1);
                Stocks[station.Id] = bikes;
                return new StationStatus(id, now, station.Id, bikes)
                {
                    Broken = random.Next(3),
                    InService = random.Next(30) > 0,
                };
            case < 92:
                var van = random.Next(city.Vans.Count);
                var followsPlan = random.Next(5) > 0;
                var planned = followsPlan ? nextStopOf(new VanIndex(van)) : null;
                return Drive(id, van, planned is null ? station.Id : city.IdOf(planned.Value));
            case < 95:
                return new Override(id, now, OverrideType.SetPriority)
                {
                    Place = station.Id,
                    Priority = random.Next(1, 4),
                };
            default:
                return new ClockTick(id, now);
        }
    }

    private VanEvent Drive(string id, int van, string target)
    {
        var name = city.Vans[van].Id;
        var capacity = city.Vans[van].Capacity;
        var skips = random.Next(25) == 0;
        var load = random.Next(capacity + 1);
        var type = NextEventType(van, skips);
        if (type == VanEventType.Departed)
            places[van] = target;
        if (type is VanEventType.ShiftStarted or VanEventType.Moved)
            Loads[name] = load;
        return new VanEvent(id, now, name, type, places[van], new Cargo(Loads[name]))
        {
            SkipReason = type == VanEventType.Skipped ? SkipReason.Blocked : null,
        };
    }

    private VanEventType NextEventType(int van, bool skips)
    {
        if (!Loads.ContainsKey(city.Vans[van].Id))
            return VanEventType.ShiftStarted;
        if (skips)
            return VanEventType.Skipped;
        var type = StepsOfAStop[steps[van] % StepsOfAStop.Length];
        steps[van]++;
        return type;
    }
}
