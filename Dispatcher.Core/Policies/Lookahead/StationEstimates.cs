using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The stations as they stand at one epoch: what each is likely to hold, what a visit could gain, and who is going there.
/// </summary>
internal sealed class StationEstimates(City city, Tuning tuning)
{
    /// <summary>A count is not believed once the station has kept silent this long, through this many expected riders.</summary>
    private const int StaleSeconds = 3 * Seconds.PerHour;
    private const int StaleRiders = 25;

    /// <summary>A van this late may never come, so others are free to take its stop.</summary>
    private const int LateSeconds = 20 * Seconds.PerMinute;

    private const float LeastNeed = 0.05f;

    private readonly Entry[] entries = new Entry[city.DepotPlace + 1];
    private readonly (int Station, float Gain)[] needy = new (int, float)[city.DepotPlace];
    private readonly List<int> claimed = [];
    private int needyCount;

    /// <summary>The stations where a visit could gain something, with the most that it could.</summary>
    public ReadOnlySpan<(int Station, float Gain)> Needy => needy.AsSpan(0, needyCount);

    /// <summary>The depot's bikes that no other van is counting on.</summary>
    public int DepotBikes { get; private set; }

    public ref readonly Entry this[int place] => ref entries[place];

    public void Take(Epoch epoch, CostTables tables)
    {
        var stock = epoch.Stock;
        var now = epoch.Outlook.SlotsTo(epoch.Now);
        var staleBefore = (epoch.Now - StaleSeconds).ToInstant();
        needyCount = 0;
        for (var station = 0; station < city.DepotPlace; station++)
        {
            ref var entry = ref entries[station];
            var bikes = stock.Bikes(station);
            var table = entry.Table = tables.Of(station, stock.Stands(station), bikes);
            entry.Most = Math.Max(bikes, table.Stands);
            entry.Level = bikes - table.Balance(now);
            if (
                table.Traffic(now) > StaleRiders
                && stock.LastHeard(station).At is var heard
                && heard < staleBefore
                && heard != NodaTime.Instant.MinValue
            )
            {
                var since = Math.Max(0, epoch.Outlook.SlotsTo(Moment.Of(heard)));
                if (table.Traffic(now) - table.Traffic(since) > StaleRiders)
                {
                    entry.Level =
                        Math.Clamp(bikes + table.Balance(now) - table.Balance(since), 0, entry.Most)
                        - table.Balance(now);
                }
            }

            var soon = now + 1;
            var gain =
                stock.Priority(station) * (table.Cost(soon, entry.BikesAt(soon)) - table.LeastCost(soon))
                + tuning.BrokenPrice * stock.Broken(station);
            if (gain > LeastNeed && stock.IsOpen(station))
                needy[needyCount++] = (station, gain);
        }
    }

    /// <summary>Notes where the other vans on duty mean to go.</summary>
    public void SeeFrom(Tour own, Epoch epoch, Discount discount)
    {
        foreach (var station in claimed)
            entries[station].Claim = 0;
        claimed.Clear();
        DepotBikes = epoch.Stock.Bikes(city.DepotPlace) - (own.State.OnDuty ? 0 : own.State.Load);
        for (var van = 0; van < epoch.Tours.Count; van++)
        {
            var other = epoch.Tours[van];
            if (
                other == own
                || (own.State.OnDuty && !other.State.OnDuty)
                || (other.State.Pinned && epoch.Now - other.State.ArrivedAt > LateSeconds)
            )
            {
                continue;
            }

            var stops = other.Stops;
            for (var i = 0; i < stops.Count; i++)
            {
                var stop = stops[i];
                if (stop.Place == city.DepotPlace)
                {
                    DepotBikes += i == 0 ? Math.Min(0, stop.Bikes) : 0;
                }
                else
                {
                    entries[stop.Place].Claim = Math.Max(
                        entries[stop.Place].Claim,
                        i == 0 ? Entry.Taken : discount.At(stop.ArriveAt - epoch.Now)
                    );
                    claimed.Add(stop.Place);
                }
            }
        }
        DepotBikes = Math.Max(0, DepotBikes);
    }

    internal struct Entry
    {
        public const float Taken = float.MaxValue;

        public StationTable Table;

        /// <summary>The stock less the balance since midnight, so that adding a later balance gives the stock then.</summary>
        public float Level;

        public int Most;

        /// <summary><see cref="Taken"/> if it is another van's first stop; for a later stop, the discount at that van's arrival.</summary>
        public float Claim;

        public readonly int BikesAt(float at) =>
            Math.Clamp(float.ConvertToIntegerNative<int>(Level + Table.Balance(at) + 0.5f), 0, Most);
    }
}
