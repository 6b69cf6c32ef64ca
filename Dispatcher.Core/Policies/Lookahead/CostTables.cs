using System.Collections.Concurrent;
using System.Numerics;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// Every station's table for one outlook. A stock is a birth-death chain, solved backwards over the outlook's two days. Safe to
/// share between threads.
/// </summary>
internal sealed class CostTables
{
    private const float SlotHours = (float)DayRates.SlotSeconds / Seconds.PerHour;
    private const int OverflowStep = 8;

    private readonly City city;
    private readonly Outlook outlook;
    private readonly Tuning tuning;
    private readonly Prices prices;
    private readonly int horizon;
    private readonly int[] vansOnDuty = new int[Outlook.Slots];
    private readonly float[] usualRate = new float[Outlook.Slots];
    private readonly StationTable[] usual;
    private readonly ConcurrentDictionary<(int Station, int Stands, int Top), StationTable> unusual = new();

    /// <param name="horizon">The slot from which nothing costs any more.</param>
    public CostTables(City city, Outlook outlook, Tuning tuning, int horizon = Outlook.Slots)
    {
        this.horizon = horizon;
        this.city = city;
        this.outlook = outlook;
        this.tuning = tuning;
        prices = Prices.Of(city.Definition.Costs);
        foreach (
            var duty in city.Vans.SelectMany(van =>
                Enumerable.Range(-1, 4).SelectMany(day => van.DutiesOn(outlook.Date.PlusDays(day), city.Calendar))
            )
        )
        {
            for (
                var slot = Math.Max(0, (int)outlook.SlotsTo(duty.From) + 1);
                slot < Math.Min(Outlook.Slots, outlook.SlotsTo(duty.To) - 1);
                slot++
            )
            {
                vansOnDuty[slot]++;
            }
        }
        for (var station = 0; station < city.DepotPlace; station++)
        {
            var rentals = outlook.Rentals(station);
            for (var slot = 0; slot < Outlook.Slots; slot++)
                usualRate[slot] += rentals[slot] / city.DepotPlace;
        }
        usual = [.. city.Stations.Select((station, index) => Solve(index, station.Capacity, station.Capacity))];
    }

    /// <summary>A station's table. One with stands out of order, or more bikes than stands, gets its own when first asked for.</summary>
    public StationTable Of(int station, int stands, int bikes)
    {
        var table = usual[station];
        if (stands == table.Stands && bikes <= stands)
            return table;
        var top = stands + (Math.Max(0, bikes - stands) + OverflowStep - 1) / OverflowStep * OverflowStep;
        return unusual.GetOrAdd(
            (station, stands, top),
            static (key, tables) => tables.Solve(key.Station, key.Stands, key.Top),
            this
        );
    }

    private StationTable Solve(int station, int stands, int top)
    {
        var table = new StationTable(stands, top);
        ReadOnlySpan<float> rentals = outlook.Rentals(station);
        ReadOnlySpan<float> returns = outlook.Returns(station);
        // Nothing is known of a station with no history, so it is taken to be an average one that is in balance.
        if (!rentals.ContainsAnyExcept(0) && !returns.ContainsAnyExcept(0))
            rentals = returns = usualRate;

        float balance = 0;
        float traffic = 0;
        for (var slot = 0; slot < StationTable.Slots; slot++)
        {
            table.SetTotals(
                slot + 1,
                balance += returns[slot] - rentals[slot],
                traffic += returns[slot] + rentals[slot]
            );
        }

        // Stock n is at index n + 1, between two cells that stand in for the moves which cannot happen.
        var length = top + 3 + Vector<float>.Count;
        float[] cost = new float[length];
        float[] earlier = new float[length];
        var weight = (float)city.Stations[station].Weight;
        for (var slot = horizon - 1; slot >= 0; slot--)
        {
            float rent = rentals[slot];
            float giveBack = returns[slot];
            var bursts = tuning.Burstiness * (rent + giveBack) + tuning.LeastChurn;
            var steps = 1 + (int)(1.5f * (rent + giveBack + 2 * bursts));
            var chain = new Chain(
                Down: (rent + bursts) / steps,
                Up: (giveBack + bursts) / steps,
                WhenEmpty: weight * (prices.LostRental * rent + prices.HourEmpty * SlotHours) / steps,
                WhenFull: weight * (prices.LostReturn * giveBack + prices.HourFull * SlotHours) / steps
            );
            for (var step = 0; step < steps; step++)
            {
                StepBack(chain, cost, earlier, stands, top);
                (cost, earlier) = (earlier, cost);
            }
            var least = AllowForLaterVisits(cost, top, vansOnDuty[slot]);
            if (slot <= StationTable.Slots)
                table.SetCosts(slot, cost.AsSpan(1, top + 1), least);
        }
        return table;
    }

    private static void StepBack(Chain chain, float[] cost, float[] earlier, int stands, int top)
    {
        cost[0] = cost[1];
        for (var at = 1; at <= stands; at += Vector<float>.Count)
        {
            var same = new Vector<float>(cost, at);
            (
                same
                + chain.Down * (new Vector<float>(cost, at - 1) - same)
                + chain.Up * (new Vector<float>(cost, at + 1) - same)
            ).CopyTo(earlier, at);
        }
        for (var at = stands + 1; at <= top + 1; at++)
            earlier[at] = cost[at] + chain.Down * (cost[at - 1] - cost[at]) + chain.WhenFull;
        earlier[1] += chain.WhenEmpty;
    }

    /// <summary>
    /// While a van is on duty it may come by, and then the station costs no more than its best stock and the price of a visit. So
    /// trouble that a later visit can mend is cheap, and trouble in the hours with no van is not.
    /// </summary>
    private float AllowForLaterVisits(float[] cost, int top, int vans)
    {
        var least = float.MaxValue;
        for (var at = 1; at <= top + 1; at++)
            least = cost[at] < least ? cost[at] : least;
        var kept = 1 / (1 + SlotHours / (vans > 0 ? tuning.OnDutyHours : tuning.OffDutyHours));
        var visited = 1 - 1 / (1 + SlotHours * tuning.ReachPerHour * vans / city.DepotPlace);
        var mended = new Vector<float>(least + tuning.VisitPrice);
        for (var at = 1; at <= top + 1; at += Vector<float>.Count)
        {
            var alone = new Vector<float>(cost, at);
            (kept * (alone + visited * (Vector.MinNative(alone, mended) - alone))).CopyTo(cost, at);
        }
        return kept * least;
    }

    /// <summary>One small step of time: the chances of losing and of gaining a bike, and what it costs at either bound.</summary>
    private readonly record struct Chain(float Down, float Up, float WhenEmpty, float WhenFull);
}
