using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>
/// Samples one day's requests. Each station's rentals are a Poisson process. So are its returns, unless trips are
/// whole.
/// </summary>
/// <param name="journeys">Where whole trips go. Null for lone rentals and returns.</param>
internal sealed class DaySampler(City city, Outlook outlook, Journeys? journeys)
{
    // A request is packed in one number: its second, a bit for a rental, and its station. A plain sort then puts them
    // in order of time, with each second's returns before its rentals.
    private const int StationBits = 24;
    private const int RentalBit = 1 << StationBits;
    private const int StationMask = RentalBit - 1;
    private const int SecondShift = StationBits + 1;

    // The keys of each station's random streams.
    private const int ReturnStream = 0;
    private const int RentalStream = 1;
    private const int DestinationStream = 2;

    // The key of the day's own stream.
    private const int LevelStream = -1;

    private readonly Destinations? destinations = journeys is null ? null : new Destinations(journeys, outlook);

    /// <summary>Adds the day's requests in order of time.</summary>
    /// <param name="varied">Carried from one day of a scenario to the next. Null for independent riders.</param>
    public void AddRequests(SeededRandom random, List<Trip> requests, VariedDays? varied = null)
    {
        varied?.StartDay(outlook, random.For(LevelStream));
        var level = varied?.Level ?? 1;
        var packed = new List<long>();
        var slots = (int)MathF.Round(outlook.SlotsTo(outlook.Midnight));
        var destinationRandoms = new SeededRandom[city.Stations.Count];
        for (var station = 0; station < city.Stations.Count; station++)
        {
            // Keyed by id, so that an edited copy of a city meets the same riders at the stations that it keeps.
            var stationRandom = random.For(city.Stations[station].Id);
            if (destinations is null)
            {
                AddArrivals(
                    outlook.Returns(Place.Station(station))[..slots],
                    level,
                    stationRandom.For(ReturnStream),
                    station,
                    packed
                );
            }

            AddArrivals(
                outlook.Rentals(Place.Station(station))[..slots],
                level,
                stationRandom.For(RentalStream),
                station | RentalBit,
                packed
            );
            destinationRandoms[station] = stationRandom.For(DestinationStream);
        }
        packed.Sort();

        requests.EnsureCapacity(requests.Count + packed.Count);
        foreach (var request in packed)
            requests.Add(Unpack(request, destinationRandoms, varied));
    }

    private static void AddArrivals(
        ReadOnlySpan<float> rates,
        float level,
        SeededRandom random,
        int kindAndStation,
        List<long> packed
    )
    {
        // The expected number of riders that must pass before the next one comes.
        var untilNext = random.Exponential();
        for (var slot = 0; slot < rates.Length; slot++)
        {
            var rate = rates[slot] * level;
            while (untilNext < rate)
            {
                var second = (long)((slot + untilNext / rate) * DayRates.SlotSeconds);
                packed.Add((second << SecondShift) + kindAndStation);
                untilNext += random.Exponential();
            }
            untilNext -= rate;
        }
    }

    private Trip Unpack(long request, SeededRandom[] destinationRandoms, VariedDays? varied)
    {
        var at = outlook.Start + (request >> SecondShift);
        var station = (int)(request & StationMask);
        if ((request & RentalBit) == 0)
            return new Trip(at, at, From: Trip.UnknownStation, To: station);
        if (destinations is null)
            return new Trip(at, at, From: station, To: Trip.UnknownStation);

        varied?.PassTo(at);
        var trip = destinations.TripFrom(station, at, destinationRandoms[station], varied?.Weights);
        varied?.Add(trip);
        return trip;
    }
}
