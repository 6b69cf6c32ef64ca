using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Programs.Protocol;

/// <summary>
/// The <c>day</c> line: the forecast, and the city's recurring hours as instants, so that a program needs no calendar.
/// </summary>
internal static class DayLine
{
    /// <summary>Yesterday, whose hours may run past midnight, today and tomorrow.</summary>
    private const int Days = 3;

    private const int ForecastDecimals = 5;

    public static byte[] Of(City city, Outlook outlook, bool withForecast)
    {
        var calendar = city.Calendar;
        var yesterday = outlook.Date.PlusDays(-1);
        return Lines.Write(
            new
            {
                Type = "day",
                Date = $"{outlook.Date:uuuu-MM-dd}",
                Start = outlook.Start.UnixSeconds,
                Holiday = calendar.IsHoliday(outlook.Date),
                Weather = WireName<Weather>.Of(outlook.Weather),
                Shifts = from van in city.Vans
                from duty in van.DutiesOn(yesterday, Days, calendar)
                where duty.To > outlook.Start
                select new
                {
                    Van = van.Id,
                    From = duty.From.UnixSeconds,
                    To = duty.To.UnixSeconds,
                },
                Slowdowns = from slowdown in city.Definition.Slowdowns
                from period in slowdown.Hours.On(yesterday, Days, calendar)
                where period.To > outlook.Start
                select new
                {
                    slowdown.Factor,
                    From = period.From.UnixSeconds,
                    To = period.To.UnixSeconds,
                },
                RulePeriods = from rule in city.Definition.ServiceRules.Index()
                from period in rule.Item.PeriodsOn(yesterday, Days, calendar)
                where period.To > outlook.Start
                select new
                {
                    Rule = rule.Index,
                    From = period.From.UnixSeconds,
                    To = period.To.UnixSeconds,
                },
                DayRates.SlotSeconds,
                Forecast = withForecast ? city.StationPlaces.Select(ForecastOf) : [],
            }
        );

        object ForecastOf(Place station) =>
            new
            {
                Id = city.IdOf(station),
                Rentals = Rounded(outlook.Rentals(station)),
                Returns = Rounded(outlook.Returns(station)),
            };
    }

    private static double[] Rounded(ReadOnlySpan<float> rates) =>
        Array.ConvertAll(rates.ToArray(), rate => Math.Round(rate, ForecastDecimals));
}
