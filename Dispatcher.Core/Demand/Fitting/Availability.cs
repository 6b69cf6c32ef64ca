using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// The share of each slot in which a station could give a bike, or take one, on working days and on other days. Trips
/// are only recorded then, so a rate is the trips over that time and not over the whole slot.
/// </summary>
internal sealed class Availability(City city)
{
    /// <summary>Below this, the few recorded trips say too little to be scaled up further.</summary>
    private const float LeastShare = 0.1f;

    private readonly SecondsBySlot workingDays = new(city.Stations.Count);
    private readonly SecondsBySlot otherDays = new(city.Stations.Count);

    /// <summary>Adds some watched time, and what could not be done in it.</summary>
    public void Add(int station, LocalSlot slot, int seconds, (bool Rentals, bool Returns) isBlocked)
    {
        var totals = slot.IsWorkingDay ? workingDays : otherDays;
        totals.Add(Side.Rentals, station, slot.Slot, seconds, isBlocked.Rentals);
        totals.Add(Side.Returns, station, slot.Slot, seconds, isBlocked.Returns);
    }

    /// <summary>1 where the stock was not watched.</summary>
    public float Share(IsoDayOfWeek day, Side side, int station, int slot)
    {
        var totals = day < IsoDayOfWeek.Saturday ? workingDays : otherDays;
        var watched = totals.Watched.Of(side, station)[slot];
        var blocked = totals.Blocked.Of(side, station)[slot];
        return watched > 0 ? Math.Max(LeastShare, 1 - blocked / watched) : 1;
    }

    private sealed class SecondsBySlot(int stationCount)
    {
        public DayRates Watched { get; } = new(stationCount);

        /// <summary>The part of that time with no bike to rent, or no stand to return to.</summary>
        public DayRates Blocked { get; } = new(stationCount);

        public void Add(Side side, int station, int slot, long seconds, bool isBlocked)
        {
            Watched.Of(side, station)[slot] += seconds;
            if (isBlocked)
                Blocked.Of(side, station)[slot] += seconds;
        }
    }
}
