using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>The rentals and returns of one past day.</summary>
internal sealed class RecordedDay(LocalDate date)
{
    public const int Minutes = Seconds.PerDay / Seconds.PerMinute;
    public const int SlotMinutes = DayRates.SlotSeconds / Seconds.PerMinute;

    private const int Sides = 2;

    /// <summary>Each rental or return as one number, since a history may hold millions.</summary>
    private readonly List<int> packed = [];

    public LocalDate Date => date;

    public DayType Type { get; set; }

    /// <summary>From 0, which is Monday, to 6, which is a Sunday or a holiday.</summary>
    public int Weekday => (int)Type.Day - 1;

    /// <summary>The trips that started on it.</summary>
    public int Trips { get; set; }

    /// <summary>Its rentals and its returns together.</summary>
    public int Count => packed.Count;

    public (int Station, Side Side, int Minute) this[int index]
    {
        get
        {
            var (stationAndSide, minute) = Math.DivRem(packed[index], Minutes);
            var (station, side) = Math.DivRem(stationAndSide, Sides);
            return (station, (Side)side, minute);
        }
    }

    public void Add(int station, Side side, int minute)
    {
        var stationAndSide = station * Sides + (int)side;
        packed.Add(stationAndSide * Minutes + minute);
    }

    public void AddTo(DayRates counts, float weight = 1)
    {
        for (var i = 0; i < Count; i++)
        {
            var (station, side, minute) = this[i];
            counts.Of(side, station)[minute / SlotMinutes] += weight;
        }
    }
}
