using BikeDispatch.Cities;
using BikeDispatch.Time;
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

    /// <summary>Two readings further apart than this have a gap in the record between them.</summary>
    private const int LongestGapSeconds = 7 * Seconds.PerDay;

    private readonly SecondsBySlot workingDays = new(city.Stations.Count);
    private readonly SecondsBySlot otherDays = new(city.Stations.Count);
    private readonly StockReading?[] lastReadings = new StockReading?[city.Stations.Count];

    /// <summary>By the number of the slot since 1970. It saves converting every reading to local time.</summary>
    private readonly Dictionary<long, LocalSlot> localSlots = [];

    /// <summary>Takes each station's readings in order. A reading holds until the next.</summary>
    public void Add(StockReading reading)
    {
        var last = lastReadings[reading.Station];
        lastReadings[reading.Station] = reading;
        if (last is not { } previous || reading.At - previous.At > LongestGapSeconds)
            return;

        var from = previous.At;
        while (from < reading.At)
        {
            var slotNumber = from.UnixSeconds / DayRates.SlotSeconds;
            var slotEnd = new Moment((slotNumber + 1) * DayRates.SlotSeconds);
            var until = Moment.Min(reading.At, slotEnd);
            var (totals, slot) = LocalSlotOf(slotNumber, from);
            totals.Add(Side.Rentals, previous.Station, slot, until - from, isBlocked: previous.Bikes <= 0);
            totals.Add(Side.Returns, previous.Station, slot, until - from, isBlocked: previous.FreeStands <= 0);
            from = until;
        }
    }

    /// <summary>1 where the stock was not watched.</summary>
    public float Share(IsoDayOfWeek day, Side side, int station, int slot)
    {
        var totals = TotalsOf(day);
        var watched = totals.Watched.Of(side, station)[slot];
        var blocked = totals.Blocked.Of(side, station)[slot];
        return watched > 0 ? Math.Max(LeastShare, 1 - blocked / watched) : 1;
    }

    private SecondsBySlot TotalsOf(IsoDayOfWeek day) => day < IsoDayOfWeek.Saturday ? workingDays : otherDays;

    private LocalSlot LocalSlotOf(long slotNumber, Moment at)
    {
        if (localSlots.TryGetValue(slotNumber, out var known))
            return known;

        var local = city.Calendar.LocalTimeOf(at);
        var day = DayType.Of(local.Date, city.Calendar).Day;
        var slot = new LocalSlot(TotalsOf(day), DayRates.SlotOf(local.TimeOfDay));
        localSlots[slotNumber] = slot;
        return slot;
    }

    private readonly record struct LocalSlot(SecondsBySlot Totals, int Slot);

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
