using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>
/// Where a day's rentals go. The journeys say where riders go over the whole history. For each hour, every
/// destination's weight is then adjusted until the trips that head for it match its forecast returns. This reverses
/// the flows in the evening.
/// </summary>
internal sealed class Destinations
{
    private const int SlotsPerHour = Seconds.PerHour / DayRates.SlotSeconds;
    private const int LongestDayHours = 25;
    private const int AdjustmentRounds = 5;
    private const int RoundTripSeconds = 20 * Seconds.PerMinute;
    private const float LeastWeight = 1e-4f;
    private const float MostWeight = 1e4f;

    /// <summary>Added to every hour's demand, so that nothing is divided by zero.</summary>
    private const float LeastDemand = 1e-6f;

    private readonly Journeys journeys;
    private readonly Outlook outlook;
    private readonly float[][] weightsByHour;
    private readonly float[] ones;

    public Destinations(Journeys journeys, Outlook outlook)
    {
        this.journeys = journeys;
        this.outlook = outlook;
        ones = [.. journeys.From.Select(_ => 1f)];
        weightsByHour = [.. Enumerable.Range(0, LongestDayHours).Select(WeightsAt)];
    }

    /// <param name="factors">What to multiply each destination's weight by, if anything.</param>
    public Trip TripFrom(int station, Moment at, SeededRandom random, float[]? factors)
    {
        var weights = weightsByHour[(at - outlook.Start) / Seconds.PerHour];
        var journey = PickJourney(station, weights, factors ?? ones, random);
        var seconds = journey.Seconds * Math.Exp(journeys.Spread * random.Normal());
        var end = at + (long)Math.Clamp(seconds, Seconds.PerMinute, Seconds.PerDay);
        return new Trip(at, end, station, journey.To);
    }

    /// <summary>A station with no known journeys gets a round trip.</summary>
    private Journey PickJourney(int station, float[] weights, float[] factors, SeededRandom random)
    {
        var known = journeys.From[station];
        var remaining = random.Uniform() * WeightedTrips(known, weights, factors);
        var chosen = new Journey(To: station, Trips: 0, RoundTripSeconds);
        for (var i = 0; i < known.Length && remaining >= 0; i++)
        {
            chosen = known[i];
            remaining -= chosen.Trips * weights[chosen.To] * factors[chosen.To];
        }
        return chosen;
    }

    private float[] WeightsAt(int hour)
    {
        var stations = Enumerable.Range(0, journeys.From.Count);
        var firstSlot = hour * SlotsPerHour;
        float[] rentals =
        [
            .. stations.Select(station => DemandInHour(outlook.Rentals(Place.Station(station)), firstSlot)),
        ];

        // Riders arrive about a slot after they set out.
        float[] returns =
        [
            .. stations.Select(station => DemandInHour(outlook.Returns(Place.Station(station)), firstSlot + 1)),
        ];
        var rentalsPerReturn = rentals.Sum() / returns.Sum();
        float[] weights = [.. ones];
        for (var round = 0; round < AdjustmentRounds; round++)
        {
            var arrivals = Arrivals(rentals, weights);
            foreach (var to in stations.Where(to => arrivals[to] > 0))
            {
                var adjusted = weights[to] * rentalsPerReturn * returns[to] / arrivals[to];
                weights[to] = Math.Clamp(adjusted, LeastWeight, MostWeight);
            }
        }
        return weights;
    }

    /// <summary>How many of the rentals head for each station.</summary>
    private float[] Arrivals(float[] rentals, float[] weights)
    {
        var arrivals = new float[weights.Length];
        for (var from = 0; from < rentals.Length; from++)
        {
            var rentalsPerTrip = rentals[from] / WeightedTrips(journeys.From[from], weights, ones);
            foreach (var journey in journeys.From[from])
                arrivals[journey.To] += rentalsPerTrip * journey.Trips * weights[journey.To];
        }
        return arrivals;
    }

    private static float WeightedTrips(Journey[] fromOneStation, float[] weights, float[] factors)
    {
        var total = 0f;
        foreach (var journey in fromOneStation)
            total += journey.Trips * weights[journey.To] * factors[journey.To];
        return total;
    }

    private static float DemandInHour(ReadOnlySpan<float> rates, int firstSlot) =>
        rates.Slice(firstSlot, SlotsPerHour).ToArray().Sum() + LeastDemand;
}
