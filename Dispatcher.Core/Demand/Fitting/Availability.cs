using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// The share of each slot in which a station could give a bike, or take one, on working days and on other days. Trips are only
/// recorded then, so a rate is the trips over that time and not over the whole slot.
/// </summary>
internal sealed class Availability(City city)
{
    /// <summary>Below this the few recorded trips say too little to be scaled up further.</summary>
    private const float Least = 0.1f;

    /// <summary>A longer silence is a gap in the record, not a stock that stood still.</summary>
    private const int LongestSilence = 7 * Seconds.PerDay;

    private readonly DayRates[] watched = [new(city.Stations.Count), new(city.Stations.Count)];
    private readonly DayRates[] blocked = [new(city.Stations.Count), new(city.Stations.Count)];
    private readonly StockReading?[] last = new StockReading?[city.Stations.Count];
    private readonly Dictionary<long, (int Group, int Slot)> quarters = [];

    /// <summary>Takes each station's readings in order. A reading holds until the next.</summary>
    public void Add(StockReading reading)
    {
        var before = last[reading.Station];
        last[reading.Station] = reading;
        if (before is not { } held || reading.At - held.At > LongestSilence)
            return;
        for (var at = held.At; at < reading.At; )
        {
            var key = at.UnixSeconds / DayRates.SlotSeconds;
            var until = Moment.Min(reading.At, new Moment((key + 1) * DayRates.SlotSeconds));
            if (!quarters.TryGetValue(key, out var quarter))
            {
                var local = city.Calendar.LocalTimeOf(at);
                quarters[key] = quarter = (
                    GroupOf(DayType.Of(local.Date, city.Calendar).Day),
                    DayRates.SlotOf(local.TimeOfDay)
                );
            }
            Count(Side.Rentals, held.Bikes <= 0);
            Count(Side.Returns, held.FreeStands <= 0);
            at = until;

            void Count(Side side, bool isBlocked)
            {
                watched[quarter.Group].Of(side, held.Station)[quarter.Slot] += until - at;
                blocked[quarter.Group].Of(side, held.Station)[quarter.Slot] += isBlocked ? until - at : 0;
            }
        }
    }

    /// <summary>1 where the stock was not watched.</summary>
    public float Share(IsoDayOfWeek day, Side side, int station, int slot) =>
        watched[GroupOf(day)].Of(side, station)[slot] is > 0 and var seconds
            ? Math.Max(Least, 1 - blocked[GroupOf(day)].Of(side, station)[slot] / seconds)
            : 1;

    private static int GroupOf(IsoDayOfWeek day) => day < IsoDayOfWeek.Saturday ? 0 : 1;
}
