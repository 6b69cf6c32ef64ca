using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>Fleets that ran on the same scenarios, and what they cost.</summary>
/// <param name="Series">From no shift upwards. Each has one shift more than the one before.</param>
/// <param name="VanHourCost">Null if the operator gave no price.</param>
internal sealed record FleetComparison(
    IReadOnlyList<TriedFleet> Series,
    TriedFleet Today,
    TriedFleet TodayAndOneMore,
    double? VanHourCost
)
{
    public Metric Cost { get; } = TotalCost.At(Today.Variant.City.Definition.Costs);

    public IReadOnlyList<TriedFleet> All => [.. Series, Today, TodayAndOneMore];

    /// <summary>What a shift is meant to lower.</summary>
    public IEnumerable<Metric> ServiceMetrics =>
        Today.Result.Metrics.Intersect([Metric.Hours, Metric.Lost, Metric.Fines]);

    /// <summary>Null with no price. Today's wins a tie.</summary>
    public TriedFleet? Cheapest =>
        VanHourCost is null ? null : All.Prepend(Today).MinBy(fleet => CostWithVans(fleet).Mean);

    public Estimate CostWithVans(TriedFleet fleet) => fleet.Result[Cost].Plus(CostOfVans(fleet));

    /// <summary>How much more one fleet costs than another, van-hours included.</summary>
    public Estimate ExtraCost(TriedFleet fleet, TriedFleet other) =>
        fleet.Result.Minus(other.Result, Cost).Plus(CostOfVans(fleet) - CostOfVans(other));

    /// <summary>The price of a van-hour at which a fleet's added shift costs as much as it saves.</summary>
    public Estimate BreakEvenPrice(TriedFleet fleet) =>
        fleet.Saving(Cost).Times(1 / (fleet.VanHours - fleet.Added!.To.VanHours));

    public bool IsLargest(TriedFleet fleet) => fleet.Shifts == All.Max(other => other.Shifts);

    /// <summary>The fleets whose cost differs from this one's by no more than chance, copies of it aside.</summary>
    public List<TriedFleet> WithinNoiseOf(TriedFleet fleet) =>
        [.. All.Where(other => ExtraCost(other, fleet) is { IsNoise: true, Ci95: > 0 })];

    private double CostOfVans(TriedFleet fleet) => (VanHourCost ?? 0) * fleet.VanHours;
}
