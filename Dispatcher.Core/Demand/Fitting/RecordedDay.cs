using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>The rentals and returns of one past day.</summary>
internal sealed class RecordedDay(LocalDate date)
{
    public const int Minutes = Seconds.PerDay / Seconds.PerMinute;
    public const int SlotMinutes = DayRates.SlotSeconds / Seconds.PerMinute;

    private readonly List<int> packed = [];

    public LocalDate Date => date;

    public DayType Type { get; set; }

    /// <summary>The trips that started on it.</summary>
    public int Trips { get; set; }

    public int Count => packed.Count;

    public (int Station, Side Side, int Minute) this[int index] =>
        (packed[index] / Minutes / 2, (Side)(packed[index] / Minutes % 2), packed[index] % Minutes);

    public void Add(int station, Side side, int minute) => packed.Add((station * 2 + (int)side) * Minutes + minute);

    public void AddTo(DayRates counts, float weight = 1)
    {
        for (var i = 0; i < Count; i++)
        {
            var (station, side, minute) = this[i];
            counts.Of(side, station)[minute / SlotMinutes] += weight;
        }
    }
}
