using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>
/// Where a day's rentals go. The journeys say where riders go over the whole history. Each hour, every destination's pull is
/// then adjusted until the trips that head for it match its forecast returns, which turns the flows round in the evening.
/// </summary>
internal sealed class Destinations
{
    private const int SlotsPerHour = Seconds.PerHour / DayRates.SlotSeconds;
    private const int LongestDayHours = 25;
    private const int Rounds = 5;
    private const int RoundTripSeconds = 20 * Seconds.PerMinute;

    private readonly Journeys journeys;
    private readonly Outlook outlook;
    private readonly float[][] pulls;

    public Destinations(Journeys journeys, Outlook outlook)
    {
        this.journeys = journeys;
        this.outlook = outlook;
        pulls = [.. Enumerable.Range(0, LongestDayHours).Select(Balance)];
    }

    public Trip TripFrom(int station, Moment at, SeededRandom dice)
    {
        var row = journeys.From[station];
        var pull = pulls[(at - outlook.Start) / Seconds.PerHour];
        var left = dice.Uniform() * Total(row, pull);
        var chosen = new Journey(station, 0, RoundTripSeconds);
        for (var i = 0; i < row.Length && left >= 0; left -= row[i].Trips * pull[row[i].To], i++)
            chosen = row[i];
        var seconds = Math.Clamp(
            chosen.Seconds * Math.Exp(journeys.Spread * dice.Normal()),
            Seconds.PerMinute,
            Seconds.PerDay
        );
        return new Trip(at, at + (long)seconds, station, chosen.To);
    }

    private static float Total(Journey[] row, float[] pull)
    {
        var total = 0f;
        foreach (var journey in row)
            total += journey.Trips * pull[journey.To];
        return total;
    }

    private static float Hour(ReadOnlySpan<float> rates, int firstSlot) =>
        rates.Slice(firstSlot, SlotsPerHour).ToArray().Sum() + 1e-6f;

    private float[] Balance(int hour)
    {
        var stations = Enumerable.Range(0, journeys.From.Count);
        // Riders arrive about a slot after they set out.
        float[] leaving = [.. stations.Select(s => Hour(outlook.Rentals(s), hour * SlotsPerHour))];
        float[] wanted = [.. stations.Select(s => Hour(outlook.Returns(s), hour * SlotsPerHour + 1))];
        float[] pull = [.. stations.Select(_ => 1f)];
        var scale = leaving.Sum() / wanted.Sum();
        for (var round = 0; round < Rounds; round++)
        {
            var coming = new float[pull.Length];
            foreach (var from in stations)
            {
                var each = leaving[from] / Total(journeys.From[from], pull);
                foreach (var journey in journeys.From[from])
                    coming[journey.To] += each * journey.Trips * pull[journey.To];
            }
            foreach (var to in stations.Where(to => coming[to] > 0))
                pull[to] = Math.Clamp(pull[to] * scale * wanted[to] / coming[to], 1e-4f, 1e4f);
        }
        return pull;
    }
}
