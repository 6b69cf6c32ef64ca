using System.Runtime.InteropServices;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>Rentals or returns at one station, in one minute of a day.</summary>
internal readonly record struct TripEnds(int Station, Side Side, int Minute, int Riders);

/// <summary>The rentals and returns of one past day.</summary>
internal sealed class RecordedDay(LocalDate date)
{
    public const int Minutes = Seconds.PerDay / Seconds.PerMinute;
    public const int SlotMinutes = DayRates.SlotSeconds / Seconds.PerMinute;

    private const int Sides = 2;

    /// <summary>Each rental or return whose minute is known, as one number: a history holds millions.</summary>
    private readonly List<int> packed = [];

    /// <summary>By station, the riders of each side and slot. Counts tell no more than that.</summary>
    private readonly Dictionary<int, byte[]> ridersBySlot = [];

    public LocalDate Date => date;

    public DayType Type { get; set; }

    /// <summary>From 0, which is Monday, to 6, which is a Sunday or a holiday.</summary>
    public int Weekday => (int)Type.Day - 1;

    /// <summary>The trips that started on it.</summary>
    public int Trips { get; set; }

    /// <summary>Its rentals and its returns together.</summary>
    public int Count { get; private set; }

    /// <summary>The stations of which the day says nothing, because they were closed or not recorded.</summary>
    public HashSet<int> UnwatchedStations { get; } = [];

    /// <summary>From the first day to the last. Null if there are none.</summary>
    public static DateInterval? SpanOf(IReadOnlyList<RecordedDay> days) =>
        days.Count == 0 ? null : new DateInterval(days.Min(day => day.Date), days.Max(day => day.Date));

    public void Add(int station, Side side, int minute)
    {
        var stationAndSide = station * Sides + (int)side;
        packed.Add(stationAndSide * Minutes + minute);
        Count++;
    }

    public void AddToSlot(int station, Side side, int slot)
    {
        ref var riders = ref CollectionsMarshal.GetValueRefOrAddDefault(ridersBySlot, station, out _);
        riders ??= new byte[Sides * DayRates.Slots];
        var index = (int)side * DayRates.Slots + slot;
        if (riders[index] == byte.MaxValue)
        {
            Add(station, side, MiddleMinuteOf(slot));
            return;
        }
        riders[index]++;
        Count++;
    }

    public IEnumerable<TripEnds> Ends()
    {
        foreach (var number in packed)
        {
            var (stationAndSide, minute) = Math.DivRem(number, Minutes);
            var (station, side) = Math.DivRem(stationAndSide, Sides);
            yield return new TripEnds(station, (Side)side, minute, Riders: 1);
        }
        foreach (var (station, riders) in ridersBySlot)
        {
            for (var index = 0; index < riders.Length; index++)
            {
                var (side, slot) = Math.DivRem(index, DayRates.Slots);
                if (riders[index] > 0)
                    yield return new TripEnds(station, (Side)side, MiddleMinuteOf(slot), riders[index]);
            }
        }
    }

    public void AddTo(DayRates counts, float weight = 1)
    {
        foreach (var ends in Ends())
            counts.Of(ends.Side, ends.Station)[ends.Minute / SlotMinutes] += weight * ends.Riders;
    }

    private static int MiddleMinuteOf(int slot) => slot * SlotMinutes + SlotMinutes / 2;
}
