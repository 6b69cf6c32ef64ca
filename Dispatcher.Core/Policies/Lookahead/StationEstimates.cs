using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The stations at one epoch: what each is likely to hold, what a visit could gain, and who goes there.
/// </summary>
internal sealed class StationEstimates(City city, Tuning tuning)
{
    /// <summary>A count is not believed after this long a silence, if so many riders were expected in it.</summary>
    private const int StaleSeconds = 3 * Seconds.PerHour;
    private const int StaleRiders = 25;

    /// <summary>A van this late may never come, so others are free to take its stop.</summary>
    private const int LateSeconds = 20 * Seconds.PerMinute;
    private const float LeastGain = 0.05f;

    /// <summary>
    /// Bikes beyond this many over a station's stands are ignored. A cost table grows with the stock, so a wrong count
    /// could otherwise take all the memory.
    /// </summary>
    private const int MostOverflow = 128;

    private readonly PlaceArray<StationEstimate> estimates = new(city.Stations.Count);
    private readonly (Place Station, float Gain)[] needy = new (Place, float)[city.Stations.Count];
    private readonly List<Place> claimed = [];
    private readonly FineRisks fineRisks = new(city, tuning);
    private int needyCount;

    /// <summary>Those of the last <see cref="Update"/>.</summary>
    public CostTables Tables { get; private set; } = null!;

    /// <summary>The stations where a visit could gain something, with the most that it could.</summary>
    public ReadOnlySpan<(Place Station, float Gain)> Needy => needy.AsSpan(0, needyCount);

    /// <summary>The depot's bikes that no other van is counting on.</summary>
    public int DepotBikes { get; private set; }

    public ref readonly StationEstimate this[Place place] => ref estimates[place];

    public void Update(Epoch epoch, CostTables tables)
    {
        Tables = tables;
        var stock = epoch.Stock;
        var now = epoch.Outlook.SlotsTo(epoch.Now);
        var soon = now + 1;
        var staleBefore = (epoch.Now - StaleSeconds).ToInstant();
        needyCount = 0;
        foreach (var station in city.StationPlaces)
        {
            var stands = stock.Stands(station);
            var bikes = Math.Min(stock.Bikes(station), stands + MostOverflow);
            var table = tables.Of(station, stands, bikes);
            ref var estimate = ref estimates[station];
            estimate.Table = table;
            estimate.MostBikes = Math.Max(bikes, stands);
            estimate.Level = bikes - table.Balance(now);
            if (table.Traffic(now) > StaleRiders && stock.LastHeard(station).At < staleBefore)
                AllowForSilence(ref estimate, bikes, station, epoch);
            if (tables.Fines.Length == 0)
                NoteIfNeedy(station, stock, soon);
        }
        if (tables.Fines.Length == 0)
            return;

        // A station's fines depend on the estimates of its neighbours, so they need a second pass.
        fineRisks.Update(estimates, tables.Fines, stock, soon);
        foreach (var station in city.StationPlaces)
            NoteIfNeedy(station, stock, soon);
    }

    /// <summary>Notes where the other vans mean to go, and what they mean to take from the depot.</summary>
    public void NoteOtherVans(Tour own, Epoch epoch)
    {
        foreach (var station in claimed)
            estimates[station].Claim = 0;
        claimed.Clear();

        var depotBikes = epoch.Stock.Bikes(Place.Depot) - (own.Report.OnDuty ? 0 : own.Report.Cargo.Bikes);
        for (var index = 0; index < epoch.Tours.Count; index++)
        {
            var other = epoch.Tours[index];
            var startsLater = own.Report.OnDuty && !other.Report.OnDuty;
            var isLate = other.Report.Pinned && epoch.Now - other.Report.ArrivedAt > LateSeconds;
            if (other == own || startsLater || isLate)
                continue;
            NoteClaims(other.Stops, epoch.Now, Tables.RouteDiscount);
            if (other.Stops is [{ Place.IsDepot: true } first, ..])
                depotBikes += Math.Min(0, first.Bikes);
        }
        DepotBikes = Math.Max(0, depotBikes);
    }

    private void NoteIfNeedy(Place station, StockView stock, float at)
    {
        ref readonly var estimate = ref estimates[station];
        var costSaved = estimate.Cost(at, estimate.BikesAt(at)) - estimate.LeastCost(at);
        var gain = stock.Priority(station) * costSaved + tuning.BrokenPrice * stock.Broken(station);
        if (gain > LeastGain && stock.IsOpen(station))
        {
            needy[needyCount] = (station, gain);
            needyCount++;
        }
    }

    /// <summary>Moves an old count on by the riders that were expected since.</summary>
    private static void AllowForSilence(ref StationEstimate estimate, int bikes, Place station, Epoch epoch)
    {
        if (epoch.Stock.LastHeard(station).Time is not { } heardAt)
            return;
        // The riders before a van's visit are why it came. Counting them again would call another van.
        var knownAt = Moment.Max(heardAt, epoch.Stock.LastWorkedAt(station));
        var table = estimate.Table;
        var now = epoch.Outlook.SlotsTo(epoch.Now);
        var since = Math.Max(0, epoch.Outlook.SlotsTo(knownAt));
        if (table.Traffic(now) - table.Traffic(since) <= StaleRiders)
            return;
        var expected = Math.Clamp(bikes + table.Balance(now) - table.Balance(since), 0, estimate.MostBikes);
        estimate.Level = expected - table.Balance(now);
    }

    private void NoteClaims(IReadOnlyList<Stop> stops, Moment now, Discount discount)
    {
        for (var index = 0; index < stops.Count; index++)
        {
            var stop = stops[index];
            if (stop.Place.IsDepot)
                continue;
            var claim = index == 0 ? StationEstimate.FullClaim : discount.At(stop.ArriveAt - now);
            estimates[stop.Place].Claim = Math.Max(estimates[stop.Place].Claim, claim);
            claimed.Add(stop.Place);
        }
    }
}
