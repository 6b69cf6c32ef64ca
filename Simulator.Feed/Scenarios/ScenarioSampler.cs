using BikeDispatch.Demand;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>Samples days of requests. Each station's rentals are a Poisson process; so are its returns, unless trips are whole.</summary>
internal static class ScenarioSampler
{
    private const int StationBits = 24;
    private const int Rental = 1 << StationBits;

    public static ScenarioSet Sample(Forecast forecast, int count, long seed) =>
        Sample(forecast, new Sampling(count, seed));

    public static ScenarioSet Sample(Forecast forecast, Sampling sampling)
    {
        var first = sampling.FirstDay(forecast);
        var journeys =
            !sampling.WholeTrips ? null
            : forecast.Model.Journeys is { } known && known.From.Any(row => row.Length > 0) ? known
            : throw new InputException(
                "--demand trips: the demand does not say where trips go. Run `bikedispatch fit` on trips with both ends."
            );
        var days = Enumerable
            .Range(0, sampling.Days)
            .Select(day => forecast.From(first.PlusDays(day)))
            .Select(outlook =>
                (Outlook: outlook, Destinations: journeys is null ? null : new Destinations(journeys, outlook))
            )
            .ToArray();
        return new ScenarioSet(sampling.Count, sampling.Days, index =>
        {
            var requests = new List<Trip>();
            var dice = new SeededRandom((ulong)sampling.Seed).For(index);
            for (var day = 0; day < days.Length; day++)
                AddDay(forecast, days[day].Outlook, days[day].Destinations, day == 0 ? dice : dice.For(day), requests);
            return new Scenario(first, sampling.Days, [.. requests])
            {
                Seed = new SeededRandom((ulong)sampling.Seed).For(index).For("world").Below(int.MaxValue),
            };
        });
    }

    private static void AddDay(
        Forecast forecast,
        Outlook outlook,
        Destinations? destinations,
        SeededRandom dice,
        List<Trip> requests
    )
    {
        // Packed as second, kind and station, so that a plain sort puts each second's returns before its rentals.
        var keys = new List<long>();
        var slots = (int)MathF.Round(outlook.SlotsTo(outlook.Midnight));
        var riders = new SeededRandom[forecast.City.Stations.Count];
        for (var station = 0; station < riders.Length; station++)
        {
            // Keyed by id, so that an edited copy of a city meets the same riders at the stations that it keeps.
            var stationDice = dice.For(forecast.City.IdOf(station));
            if (destinations is null)
                Arrivals(outlook.Returns(station)[..slots], stationDice.For(0), station, keys);
            Arrivals(outlook.Rentals(station)[..slots], stationDice.For(1), station | Rental, keys);
            riders[station] = stationDice.For(2);
        }
        keys.Sort();

        requests.EnsureCapacity(requests.Count + keys.Count);
        foreach (var key in keys)
        {
            var at = outlook.Start + (key >> (StationBits + 1));
            var station = (int)(key & (Rental - 1));
            requests.Add(
                (key & Rental) == 0
                    ? new Trip(at, at, Trip.UnknownStation, station)
                    : destinations?.TripFrom(station, at, riders[station])
                        ?? new Trip(at, at, station, Trip.UnknownStation)
            );
        }
    }

    private static void Arrivals(ReadOnlySpan<float> rates, SeededRandom dice, int tag, List<long> keys)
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
