using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>The service rules laid on one outlook's slots. It works out each station's exposure to them.</summary>
internal sealed class FineTables
{
    private readonly City city;
    private readonly Tuning tuning;
    private readonly Scarcity scarcity;
    private readonly Horizon horizon;

    /// <summary>By rule and slot, what one cluster pays if it has been out for longer than the grace.</summary>
    private readonly float[][] finesByRule;

    /// <summary>By rule, the sum of those fines.</summary>
    private readonly float[] totalsByRule;

    public FineTables(City city, Outlook outlook, Tuning tuning, Scarcity scarcity, Horizon horizon)
    {
        this.city = city;
        this.tuning = tuning;
        this.scarcity = scarcity;
        this.horizon = horizon;
        finesByRule = [.. city.Definition.ServiceRules.Select(rule => FinesBySlot(rule, outlook))];
        totalsByRule = Array.ConvertAll(finesByRule, fines => fines.Sum());
    }

    /// <returns>Null if no rule can fine the station before the horizon.</returns>
    public FineExposure? Solve(
        Place station,
        int stands,
        int highestStock,
        ReadOnlySpan<float> rentals,
        ReadOnlySpan<float> returns
    )
    {
        var rules = RulesOf(station);
        if (rules.Length == 0)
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
                var fine = finesByRule[rule][slot];
                fineIfEmpty += fine * ChanceToOutlastGrace(rule, returns[slot]);
                fineIfFull += fine * ChanceToOutlastGrace(rule, rentals[slot]);
                most += fine;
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

    /// <summary>For each of the station's clusters, the part of its exposure that comes from that one's rule.</summary>
    public float[] SharesOfClusters(Place station)
    {
        var total = RulesOf(station).Sum(rule => totalsByRule[rule]);
        var clusters = city.RuleClusters.IndicesWith(station).ToArray();
        return Array.ConvertAll(clusters, cluster =>
            total > 0 ? totalsByRule[city.RuleClusters.All[cluster].Rule] / total : 0
        );
    }

    private int[] RulesOf(Place station) =>
        [
            .. city
                .RuleClusters.IndicesWith(station)
                .ToArray()
                .Select(cluster => city.RuleClusters.All[cluster].Rule)
                .Distinct()
                .Where(rule => totalsByRule[rule] > 0),
        ];

    /// <summary>One rider ends a spell, so a busy station is seldom out for the whole grace.</summary>
    private float ChanceToOutlastGrace(int rule, float ridersPerSlot)
    {
        var graceSlots = (float)city.Definition.ServiceRules[rule].GraceSeconds / DayRates.SlotSeconds;
        return 1 / (1 + ridersPerSlot * graceSlots);
    }

    private float[] FinesBySlot(ServiceRule rule, Outlook outlook)
    {
        var fines = new float[horizon.Slots];
        var finePerSlot = (float)(rule.FinePerHour / city.Definition.Costs.ServiceUnit) * DayRates.SlotHours;
        // Two days back, so that a rule for all day has had its grace.
        foreach (var period in rule.PeriodsOn(outlook.Date.PlusDays(-2), Outlook.MostDays + 3, city.Calendar))
        {
            var from = Math.Max(0, outlook.SlotsTo(period.From + rule.GraceSeconds));
            var to = Math.Min(fines.Length, outlook.SlotsTo(period.To));
            for (var slot = (int)from; slot < to && from < to; slot++)
                fines[slot] += finePerSlot * (Math.Min(to, slot + 1) - Math.Max(from, slot));
        }
        return fines;
    }
}
