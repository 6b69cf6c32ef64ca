using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Figures;

/// <summary>What a day cost the operator in bad service, driving, stops and fines. Van-hours are not in it.</summary>
internal static class TotalCost
{
    public static Metric At(Costs costs) =>
        new("cost", "Cost", day =>
            costs.LostRental * day.LostRentals
            + costs.LostReturn * day.LostReturns
            + costs.HourEmpty * Metric.HoursEmpty.Of(day)
            + costs.HourFull * Metric.HoursFull.Of(day)
            + costs.Km * day.Km
            + costs.Stop * day.Stops
            + day.Fines
        );
}
