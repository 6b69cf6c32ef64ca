using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Policies.Lookahead;

namespace BikeDispatch.Feed.Studies;

/// <summary>A station's expected cost over the simulated days with no vans, for any size and opening stock.</summary>
internal sealed class StationCosts(VariantRunner runner)
{
    private static readonly Tuning NoMargin = new() { Burstiness = 0, LeastChurn = 0 };

    private readonly CostTables tables = new(
        runner.Forecast.City,
        runner.Forecast.From(runner.Days.FirstDay(runner.Forecast)),
        NoMargin,
        Scarcity.Of(Workload.None, Prices.Default, NoMargin),
        Horizon.WithNoVans(Math.Min(Outlook.Slots, (runner.Days.WarmUpDays + runner.Days.Days) * DayRates.Slots))
    );

    public float Of(int station, int stands, int bikes) =>
        tables.Of(Place.Station(station), stands, bikes).Cost(0, bikes);
}
