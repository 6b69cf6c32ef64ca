using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>
/// Makes one scenario's days vary as the history's did. Each day has its own level, and riders lean towards stations
/// that have had fewer bikes back than was forecast. That follows the requests alone, never the stock, so every policy
/// still meets the same riders.
/// </summary>
internal sealed class VariedDays(DayVariation variation, int stationCount)
{
    private const int SlotMinutes = DayRates.SlotSeconds / Seconds.PerMinute;

    /// <summary>
    /// A rider must still go somewhere, so weights have only about three quarters of their effect. With this factor, a
    /// fit on the sampled days finds about the balancing that they were given.
    /// </summary>
    private const float Strength = 1.3f;

    /// <summary>Keeps a weight finite at a station whose forecast no journey can meet.</summary>
    private const float MostExponent = 4;

    /// <summary>Each station's returns less its rentals so far, beyond the forecast.</summary>
    private readonly float[] surpluses = new float[stationCount];

    private Outlook? outlook;
    private float returnsLevel;
    private int minutesPassed;

    /// <summary>What the present day's rates are multiplied by.</summary>
    public float Level { get; private set; } = 1;

    /// <summary>What each destination's weight is multiplied by, at the time last passed to.</summary>
    public float[] Weights { get; } = [.. Enumerable.Repeat(1f, stationCount)];

    public void StartDay(Outlook day, SeededRandom random)
    {
        if (outlook is not null)
            PassTo(outlook.Midnight);
        outlook = day;
        minutesPassed = 0;

        // Log-normal, with a mean of 1.
        var logVariance = Math.Log(1 + variation.LevelSpread * variation.LevelSpread);
        Level = (float)Math.Exp(Math.Sqrt(logVariance) * random.Normal() - logVariance / 2);
        returnsLevel = Level * RentalsPerReturn(day);
    }

    public void PassTo(Moment moment)
    {
        var minutes = (moment - outlook!.Start) / Seconds.PerMinute;
        if (minutes == minutesPassed)
            return;
        for (; minutesPassed < minutes; minutesPassed++)
            SubtractForecastMinute(outlook, slot: minutesPassed / SlotMinutes);
        for (var station = 0; station < stationCount; station++)
        {
            var exponent = -Strength * variation.Balancing * surpluses[station];
            Weights[station] = MathF.Exp(Math.Clamp(exponent, -MostExponent, MostExponent));
        }
    }

    public void Add(Trip trip)
    {
        surpluses[trip.From]--;
        surpluses[trip.To]++;
    }

    private void SubtractForecastMinute(Outlook day, int slot)
    {
        for (var station = 0; station < stationCount; station++)
        {
            var place = Place.Station(station);
            var net = returnsLevel * day.Returns(place)[slot] - Level * day.Rentals(place)[slot];
            surpluses[station] -= net / SlotMinutes;
        }
    }

    /// <summary>Whole trips give one return for each rental, whatever the forecast has.</summary>
    private float RentalsPerReturn(Outlook day)
    {
        var slots = (int)MathF.Round(day.SlotsTo(day.Midnight));
        var places = Enumerable.Range(0, stationCount).Select(Place.Station).ToList();
        var rentals = places.Sum(place => day.Rentals(place)[..slots].ToArray().Sum());
        var returns = places.Sum(place => day.Returns(place)[..slots].ToArray().Sum());
        return returns > 0 ? rentals / returns : 1;
    }
}
