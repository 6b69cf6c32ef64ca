using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The service rules of one scope, laid on an outlook's slots. They share their clusters, and so their tables.
/// </summary>
internal sealed class FineTables
{
    private readonly City city;
    private readonly Tuning tuning;
    private readonly Scarcity scarcity;
    private readonly Horizon horizon;
    private readonly int firstRule;
    private readonly RuleBySlot[] rules;

    private FineTables(
        City city,
        Outlook outlook,
        Tuning tuning,
        Scarcity scarcity,
        Horizon horizon,
        IReadOnlyList<(int Index, ServiceRule Rule)> ofScope
    )
    {
        this.city = city;
        this.tuning = tuning;
        this.scarcity = scarcity;
        this.horizon = horizon;
        firstRule = ofScope[0].Index;
        rules = [.. ofScope.Select(indexed => LayOnSlots(indexed.Rule, outlook))];
    }

    public static FineTables[] ForEachScope(
        City city,
        Outlook outlook,
        Tuning tuning,
        Scarcity scarcity,
        Horizon horizon
    ) =>
        [
            .. city
                .Definition.ServiceRules.Index()
                .GroupBy(indexed => indexed.Item.Scope)
                .Select(ofScope => new FineTables(city, outlook, tuning, scarcity, horizon, [.. ofScope])),
        ];

    /// <summary>True for one copy of each of the scope's clusters, although each rule has its own.</summary>
    public bool Judges(RuleCluster cluster) => cluster.Rule == firstRule;

    /// <returns>Null if the station is in none of the scope's clusters.</returns>
    public FineExposure? Solve(
        Place station,
        int stands,
        int highestStock,
        ReadOnlySpan<float> rentals,
        ReadOnlySpan<float> returns
    )
    {
        var clusters = city.RuleClusters.IndicesWith(station).ToArray();
        if (!clusters.Any(index => Judges(city.RuleClusters.All[index])))
            return null;

        var exposure = new FineExposure(highestStock);
        var empty = new BackwardCosts(stands, highestStock, tuning, scarcity);
        var full = new BackwardCosts(stands, highestStock, tuning, scarcity);
        var most = 0f;
        for (var slot = horizon.Slots - 1; slot >= 0; slot--)
        {
            var fineIfEmpty = 0f;
            var fineIfFull = 0f;
            foreach (var rule in rules)
            {
                // One rider ends an outage, so a busy station is seldom out for the whole grace.
                fineIfEmpty += rule.Fines[slot] / (1 + returns[slot] * rule.GraceSlots);
                fineIfFull += rule.Fines[slot] / (1 + rentals[slot] * rule.GraceSlots);
                most += rule.Fines[slot];
            }
            empty.StepBack(rentals[slot], returns[slot], fineIfEmpty, costIfFull: 0);
            full.StepBack(rentals[slot], returns[slot], costIfEmpty: 0, fineIfFull);

            // A fine is worth a visit, so any van that could come before then will.
            var discount = (1 - horizon.ChanceOfVisitAt(slot)) / (1 + DayRates.SlotHours / tuning.FineHours);
            empty.Discount(discount);
            full.Discount(discount);
            most *= discount;
            if (slot <= StationTable.Slots)
                exposure.Set(slot, empty.ByStock, full.ByStock, most);
        }
        return exposure;
    }

    private RuleBySlot LayOnSlots(ServiceRule rule, Outlook outlook)
    {
        var fines = new float[horizon.Slots];
        var finePerSlot = Prices.Scale(rule.FinePerHour, city.Definition.Costs) * DayRates.SlotHours;
        // Two days back, so that a rule for all day has had its grace.
        foreach (var period in rule.PeriodsOn(outlook.Date.PlusDays(-2), Outlook.MostDays + 3, city.Calendar))
        {
            var from = Math.Max(0, outlook.SlotsTo(period.From + rule.GraceSeconds));
            var to = Math.Min(fines.Length, outlook.SlotsTo(period.To));
            for (var slot = (int)from; slot < to && from < to; slot++)
                fines[slot] += finePerSlot * (Math.Min(to, slot + 1) - Math.Max(from, slot));
        }
        return new RuleBySlot(fines, GraceSlots: (float)rule.GraceSeconds / DayRates.SlotSeconds);
    }

    /// <param name="Fines">By slot, what one cluster pays if it has been out for longer than the grace.</param>
    private readonly record struct RuleBySlot(float[] Fines, float GraceSlots);
}
