using System.Collections.Concurrent;
using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// Every station's table for one outlook, worked out backwards from the <see cref="Horizon"/>. Safe to share between
/// threads.
/// </summary>
internal sealed class CostTables
{
    private const int OverflowStep = 8;

    private readonly City city;
    private readonly Outlook outlook;
    private readonly Tuning tuning;
    private readonly Prices prices;
    private readonly Horizon horizon;
    private readonly Lazy<float[]> meanRentals;
    private readonly Lazy<QuietTimes> quietTimes;
    private readonly StationTable[] usual;
    private readonly ConcurrentDictionary<TableKey, StationTable> unusual = new();

    public CostTables(City city, Outlook outlook, Tuning tuning, Scarcity scarcity, Horizon horizon)
    {
        this.city = city;
        this.outlook = outlook;
        this.tuning = tuning;
        this.horizon = horizon;
        Scarcity = scarcity;
        RouteDiscount = new Discount(scarcity.RouteMinutes);
        prices = Prices.Of(city.Definition.Costs);
        meanRentals = new Lazy<float[]>(MeanRentals);
        quietTimes = new Lazy<QuietTimes>(() => new QuietTimes(city, outlook));
        Fines = FineTables.ForEachScope(city, outlook, tuning, scarcity, horizon);
        usual = [.. city.StationPlaces.Select(SolveUsual)];
    }

    public Scarcity Scarcity { get; }

    public Discount RouteDiscount { get; }

    public QuietTimes QuietTimes => quietTimes.Value;

    /// <summary>One for each scope of the service rules.</summary>
    public FineTables[] Fines { get; }

    /// <summary>A table's running totals need the outlook's slots, however near the horizon is.</summary>
    private int RateSlots => Math.Max(horizon.Slots, Outlook.Slots);

    /// <summary>With the horizon and the prices that the week's demand and roster call for.</summary>
    public static CostTables For(City city, Outlook outlook, Tuning tuning, Neighbours neighbours)
    {
        var scarcity = Scarcity.Of(Workload.Of(city, outlook, neighbours), Prices.Of(city.Definition.Costs), tuning);
        return new CostTables(city, outlook, tuning, scarcity, new Horizon(city, outlook, scarcity));
    }

    /// <summary>A station with stands out of order, or more bikes than stands, gets its own table when asked.</summary>
    public StationTable Of(Place station, int stands, int bikes)
    {
        var table = usual[station.Index];
        return stands == table.Stands && bikes <= stands ? table : Unusual(station, stands, bikes);
    }

    private StationTable Unusual(Place station, int stands, int bikes)
    {
        var overflow = Math.Max(0, bikes - stands);
        var highestStock = stands + (overflow + OverflowStep - 1) / OverflowStep * OverflowStep;
        return unusual.GetOrAdd(
            new TableKey(station, stands, highestStock),
            static (key, tables) => tables.Solve(key),
            this
        );
    }

    private float[] MeanRentals()
    {
        var mean = new float[RateSlots];
        var rentals = new float[RateSlots];
        var returns = new float[RateSlots];
        foreach (var station in city.StationPlaces)
        {
            outlook.CopyRates(station, rentals, returns);
            for (var slot = 0; slot < mean.Length; slot++)
                mean[slot] += rentals[slot] / city.Stations.Count;
        }
        return mean;
    }

    private StationTable SolveUsual(Place station)
    {
        var capacity = city.StationAt(station).Capacity;
        return Solve(new TableKey(station, Stands: capacity, HighestStock: capacity));
    }

    private StationTable Solve(TableKey key)
    {
        var (station, stands, highestStock) = key;
        Span<float> rentals = stackalloc float[RateSlots];
        Span<float> returns = stackalloc float[RateSlots];
        FillRates(station, rentals, returns);

        var table = new StationTable(stands, highestStock, rentals, returns);
        var weight = (float)city.StationAt(station).Weight;
        var costs = new BackwardCosts(stands, highestStock, tuning, Scarcity);
        for (var slot = horizon.Slots - 1; slot >= 0; slot--)
        {
            var costIfEmpty = weight * (prices.LostRental * rentals[slot] + prices.HourEmpty * DayRates.SlotHours);
            var costIfFull = weight * (prices.LostReturn * returns[slot] + prices.HourFull * DayRates.SlotHours);
            costs.StepBack(rentals[slot], returns[slot], costIfEmpty, costIfFull);
            var leastCost = costs.DiscountAndAllowForVisit(
                horizon.DiscountAt(slot),
                horizon.ChanceOfVisitAt(slot),
                Scarcity.VisitPrice
            );
            if (slot <= StationTable.Slots)
                table.SetCosts(slot, costs.ByStock, leastCost);
        }
        table.Exposures = new FineExposure?[Fines.Length];
        for (var scope = 0; scope < Fines.Length; scope++)
            table.Exposures[scope] = Fines[scope].Solve(station, stands, highestStock, rentals, returns);
        return table;
    }

    private void FillRates(Place station, Span<float> rentals, Span<float> returns)
    {
        outlook.CopyRates(station, rentals, returns);
        // Nothing is known of a station with no history, so it is taken to be an average one that is in balance.
        if (!rentals.ContainsAnyExcept(0) && !returns.ContainsAnyExcept(0))
        {
            meanRentals.Value.CopyTo(rentals);
            meanRentals.Value.CopyTo(returns);
        }
        for (var slot = 0; slot < rentals.Length; slot++)
        {
            rentals[slot] *= Scarcity.RiderShare;
            returns[slot] *= Scarcity.RiderShare;
        }
    }

    private readonly record struct TableKey(Place Station, int Stands, int HighestStock);
}
