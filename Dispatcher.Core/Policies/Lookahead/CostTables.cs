using System.Collections.Concurrent;
using System.Numerics;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// Every station's table for one outlook, worked out backwards over its two days with a <see cref="StockChain"/>.
/// Safe to share between threads.
/// </summary>
internal sealed class CostTables
{
    private const int OverflowStep = 8;
    private const float SlotHours = (float)DayRates.SlotSeconds / Seconds.PerHour;

    /// <summary>Keeps the chances of one step well under 1.</summary>
    private const float StepsPerRider = 1.5f;

    private readonly City city;
    private readonly Outlook outlook;
    private readonly Tuning tuning;
    private readonly Prices prices;
    private readonly int horizon;
    private readonly int[] vansOnDuty;
    private readonly float[] meanRentals;
    private readonly Lazy<QuietTimes> quietTimes;
    private readonly StationTable[] usual;
    private readonly ConcurrentDictionary<TableKey, StationTable> unusual = new();

    /// <param name="horizon">The slot from which nothing costs any more.</param>
    public CostTables(City city, Outlook outlook, Tuning tuning, int horizon = Outlook.Slots)
    {
        this.city = city;
        this.outlook = outlook;
        this.tuning = tuning;
        this.horizon = horizon;
        prices = Prices.Of(city.Definition.Costs);
        vansOnDuty = CountVansOnDuty(city, outlook);
        meanRentals = MeanRentals(city, outlook);
        quietTimes = new Lazy<QuietTimes>(() => new QuietTimes(city, outlook));
        usual = [.. city.StationPlaces.Select(SolveUsual)];
    }

    public QuietTimes QuietTimes => quietTimes.Value;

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

    /// <summary>By slot. A shift's first and last slots go to driving out and home.</summary>
    private static int[] CountVansOnDuty(City city, Outlook outlook)
    {
        var vans = new int[Outlook.Slots];
        foreach (
            var duty in city.Vans.SelectMany(van => van.DutiesOn(outlook.Date.PlusDays(-1), days: 4, city.Calendar))
        )
        {
            var first = Math.Max(0, (int)outlook.SlotsTo(duty.From) + 1);
            var end = Math.Min(Outlook.Slots, outlook.SlotsTo(duty.To) - 1);
            for (var slot = first; slot < end; slot++)
                vans[slot]++;
        }
        return vans;
    }

    private static float[] MeanRentals(City city, Outlook outlook)
    {
        var mean = new float[Outlook.Slots];
        var stationCount = city.Stations.Count;
        foreach (var station in city.StationPlaces)
        {
            var rentals = outlook.Rentals(station);
            for (var slot = 0; slot < Outlook.Slots; slot++)
                mean[slot] += rentals[slot] / stationCount;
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
        var rentals = outlook.Rentals(station);
        var returns = outlook.Returns(station);
        // Nothing is known of a station with no history, so it is taken to be an average one that is in balance.
        if (!rentals.ContainsAnyExcept(0) && !returns.ContainsAnyExcept(0))
        {
            rentals = meanRentals;
            returns = meanRentals;
        }

        var table = new StationTable(stands, highestStock, rentals, returns);
        var weight = (float)city.StationAt(station).Weight;
        // Stock n is at index n + 1, as the chain wants it.
        var costs = new float[StockChain.CostCells(highestStock)];
        var earlier = new float[costs.Length];
        for (var slot = horizon - 1; slot >= 0; slot--)
        {
            var riders = rentals[slot] + returns[slot];
            var bursts = tuning.Burstiness * riders + tuning.LeastChurn;
            var steps = 1 + (int)(StepsPerRider * (riders + 2 * bursts));
            var chain = new StockChain(
                Down: (rentals[slot] + bursts) / steps,
                Up: (returns[slot] + bursts) / steps,
                stands
            );
            var costIfEmpty = weight * (prices.LostRental * rentals[slot] + prices.HourEmpty * SlotHours) / steps;
            var costIfFull = weight * (prices.LostReturn * returns[slot] + prices.HourFull * SlotHours) / steps;
            for (var step = 0; step < steps; step++)
            {
                chain.StepBack(costs, earlier, highestStock);
                for (var bikes = stands; bikes <= highestStock; bikes++)
                    earlier[bikes + 1] += costIfFull;
                earlier[1] += costIfEmpty;
                (costs, earlier) = (earlier, costs);
            }

            var leastCost = AllowForLaterVisits(costs, highestStock, vansOnDuty[slot]);
            if (slot <= StationTable.Slots)
                table.SetCosts(slot, costs.AsSpan(1, highestStock + 1), leastCost);
        }
        return table;
    }

    /// <summary>
    /// While a van is on duty it may come by. The station then costs no more than at its best stock, plus the price of
    /// a visit. So a problem that a later visit can fix costs little, and one in the hours with no van costs more.
    /// </summary>
    /// <returns>The cost at the best stock.</returns>
    private float AllowForLaterVisits(float[] costs, int highestStock, int vans)
    {
        var least = float.MaxValue;
        for (var cell = 1; cell <= highestStock + 1; cell++)
            least = costs[cell] < least ? costs[cell] : least;

        var discount = 1 / (1 + SlotHours / (vans > 0 ? tuning.OnDutyHours : tuning.OffDutyHours));
        var chanceOfVisit = 1 - 1 / (1 + SlotHours * tuning.ReachPerHour * vans / city.StationPlaces.Length);
        var ifVisited = new Vector<float>(least + tuning.VisitPrice);
        for (var cell = 1; cell <= highestStock + 1; cell += Vector<float>.Count)
        {
            var ifLeft = new Vector<float>(costs, cell);
            var expected = discount * (ifLeft + chanceOfVisit * (Vector.MinNative(ifLeft, ifVisited) - ifLeft));
            expected.CopyTo(costs, cell);
        }
        return discount * least;
    }

    private readonly record struct TableKey(Place Station, int Stands, int HighestStock);
}
