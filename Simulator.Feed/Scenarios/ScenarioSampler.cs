using BikeDispatch.Demand;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>The paper's scenarios: one day, with each station's rentals and returns as independent Poisson processes.</summary>
internal static class ScenarioSampler
{
    private const int StationBits = 24;

    public static ScenarioSet Sample(Forecast forecast, int count, long seed)
    {
        var date = WorkingDay(forecast.City.Calendar);
        var outlook = forecast.From(date);
        return new ScenarioSet(count, 1, index => new Scenario(date, 1, Requests(forecast, outlook, new Dice((ulong)seed).For(index))));
    }

    // A Wednesday in May, as the paper's day is a working day in May.
    private static LocalDate WorkingDay(CityCalendar calendar) =>
        Enumerable.Range(0, 52).Select(week => new LocalDate(2025, 5, 14).PlusWeeks(week)).First(date => calendar.KindOf(date) == DayKind.Working);

    private static Trip[] Requests(Forecast forecast, Outlook outlook, Dice dice)
    {
        // Packed as second, kind and station, so that a plain sort puts each second's returns before its rentals.
        var keys = new List<long>();
        var slots = (int)outlook.SlotsTo(outlook.Midnight);
        for (var station = 0; station < forecast.City.Stations.Count; station++)
        {
            // Keyed by id, so that an edited copy of a city meets the same riders at the stations that it keeps.
            var stationDice = dice.For(forecast.City.IdOf(station));
            Arrivals(outlook.Returns(station)[..slots], stationDice.For(0), station, keys);
            Arrivals(outlook.Rentals(station)[..slots], stationDice.For(1), station | (1 << StationBits), keys);
        }
        keys.Sort();

        var requests = new Trip[keys.Count];
        for (var i = 0; i < requests.Length; i++)
        {
            var (at, station) = (outlook.Start + (keys[i] >> (StationBits + 1)), (int)(keys[i] & ((1 << StationBits) - 1)));
            requests[i] = (keys[i] & (1 << StationBits)) != 0
                ? new Trip(at, at, station, Trip.UnknownStation)
                : new Trip(at, at, Trip.UnknownStation, station);
        }
        return requests;
    }

    private static void Arrivals(ReadOnlySpan<float> rates, Dice dice, int tag, List<long> keys)
    {
        var untilNext = dice.Exponential();
        for (var slot = 0; slot < rates.Length; slot++)
        {
            for (; untilNext < rates[slot]; untilNext += dice.Exponential())
                keys.Add(((long)((slot + untilNext / rates[slot]) * DayRates.SlotSeconds) << (StationBits + 1)) + tag);
            untilNext -= rates[slot];
        }
    }
}
