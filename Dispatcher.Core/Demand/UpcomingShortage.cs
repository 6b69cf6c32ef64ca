using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Demand;

/// <summary>A station that is empty or full, or that mean demand will soon make so.</summary>
/// <param name="At">When it begins, or began.</param>
/// <param name="Riders">Those turned away within two hours from now, if no van comes.</param>
internal readonly record struct UpcomingShortage(Place Station, Shortage Kind, Moment At, int Riders)
{
    private const int HorizonSeconds = 2 * Seconds.PerHour;

    /// <param name="present">What the station is short of now, if anything, and since when.</param>
    /// <returns>Null if the station will have bikes and free stands for the next two hours.</returns>
    public static UpcomingShortage? Find(
        Outlook outlook,
        Place station,
        int bikes,
        int stands,
        Moment now,
        (Shortage Kind, Moment Since)? present
    )
    {
        var forecast = new StockForecast(outlook, station, stands);
        var from = outlook.SlotsTo(now);
        var to = outlook.SlotsTo(now + HorizonSeconds);
        if ((present ?? FirstShortage(forecast)) is not var (kind, at))
            return null;
        var riders = forecast.RidersTurnedAway(kind, bikes, from, to);
        return new UpcomingShortage(station, kind, at, (int)MathF.Round(riders));

        (Shortage, Moment)? FirstShortage(StockForecast stock)
        {
            var emptyAt = stock.RunsOutAt(Shortage.Empty, bikes, from, to);
            var fullAt = stock.RunsOutAt(Shortage.Full, bikes, from, emptyAt ?? to);
            if (fullAt is not null)
                return (Shortage.Full, outlook.MomentAt(fullAt.Value));
            return emptyAt is null ? null : (Shortage.Empty, outlook.MomentAt(emptyAt.Value));
        }
    }
}
