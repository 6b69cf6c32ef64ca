using BikeDispatch.Demand;
using BikeDispatch.Policies.Lookahead;

namespace BikeDispatch.Feed.Studies;

/// <summary>A station's expected cost over the simulated days if no van comes, for any size and opening stock.</summary>
internal sealed class StationCosts(VariantRunner lab)
{
    private static readonly Tuning Undiscounted = new()
    {
        ReachPerHour = 0,
        OnDutyHours = float.MaxValue,
        OffDutyHours = float.MaxValue,
        Burstiness = 0,
        LeastChurn = 0,
    };

    private readonly CostTables tables = new(
        lab.Forecast.City,
        lab.Outlook,
        Undiscounted,
        horizon: Math.Min(Outlook.Slots, lab.Sampling.Days * DayRates.Slots)
    );

    public float Of(int station, int stands, int bikes) => tables.Of(station, stands, bikes).Cost(0, bikes);
}
