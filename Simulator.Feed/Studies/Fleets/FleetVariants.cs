using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies.Fleets;

/// <summary>The fleets as variants against today's, with the keys that they have in JSON and CSV.</summary>
internal static class FleetVariants
{
    public static List<Variant> Of(FleetComparison fleets) =>
        [
            .. fleets.All.Select(fleet =>
                fleet.Variant with
                {
                    Baseline = fleet == fleets.Today ? null : fleets.Today.Variant,
                    Settings = [.. Settings(fleets, fleet)],
                    OwnFigures = [.. Figures(fleets, fleet)],
                }
            ),
        ];

    private static IEnumerable<(string Key, object Value)> Settings(FleetComparison fleets, TriedFleet fleet)
    {
        yield return ("shifts", fleet.Shifts);
        yield return ("vanHours", Math.Round(fleet.VanHours, digits: 4));
        yield return ("vansUsed", fleet.VansUsed);
        yield return ("today", fleet == fleets.Today);
        if (fleet.Added is not { } added)
            yield break;
        yield return ("addedShift", StudyText.Times(added.Shift));
        yield return ("addedTo", added.To.Label);
    }

    private static IEnumerable<(string Key, Estimate Value)> Figures(FleetComparison fleets, TriedFleet fleet)
    {
        yield return (fleets.Cost.Key, fleet.Result[fleets.Cost]);
        if (fleets.VanHourCost is not null)
        {
            yield return ("costWithVans", fleets.CostWithVans(fleet));
            yield return ("costWithVansChange", fleets.ExtraCost(fleet, fleets.Today));
        }
        if (fleet.Added is null)
            yield break;
        foreach (var metric in fleets.ServiceMetrics.Append(fleets.Cost))
            yield return ($"{metric.Key}Saved", fleet.Saving(metric));
        yield return ("breakEvenPrice", fleets.BreakEvenPrice(fleet));
    }
}
