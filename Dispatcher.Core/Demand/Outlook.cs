using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand;

/// <summary>
/// Demand over the 48 hours from one local midnight, in slots of elapsed time. Clock changes and the next day's type
/// are resolved here, so that a policy only counts slots.
/// </summary>
internal sealed class Outlook
{
    public const int Slots = 2 * DayRates.Slots;

    /// <summary>How far <see cref="CopyRates"/> can look.</summary>
    public const int MostDays = 10;
    public const int MostSlots = MostDays * DayRates.Slots;

    private readonly SlotSource[] sources;
    private readonly float[] rentals;
    private readonly float[] returns;

    public Outlook(City city, DemandModel model, LocalDate date, Weather weather)
    {
        Date = date;
        Weather = weather;
        Start = city.Calendar.StartOf(date);
        Midnight = city.Calendar.StartOf(date.PlusDays(1));
        rentals = new float[city.Stations.Count * Slots];
        returns = new float[city.Stations.Count * Slots];

        sources = [.. Enumerable.Range(0, MostSlots).Select(slot => SourceOf(slot, model, city.Calendar))];
        foreach (var station in city.StationPlaces)
        {
            var first = station.Index * Slots;
            CopyRates(station, rentals.AsSpan(first, Slots), returns.AsSpan(first, Slots));
        }
    }

    public LocalDate Date { get; }
    public Weather Weather { get; }
    public Moment Start { get; }

    /// <summary>The end of <see cref="Date"/>, from when the next day's outlook takes over.</summary>
    public Moment Midnight { get; }

    public ReadOnlySpan<float> Rentals(Place station) => rentals.AsSpan(station.Index * Slots, Slots);

    public ReadOnlySpan<float> Returns(Place station) => returns.AsSpan(station.Index * Slots, Slots);

    /// <summary>Fills the spans from <see cref="Start"/> on. They may reach days beyond the 48 hours.</summary>
    public void CopyRates(Place station, Span<float> toRentals, Span<float> toReturns)
    {
        for (var slot = 0; slot < toRentals.Length; slot++)
        {
            var source = sources[slot];
            toRentals[slot] = source.Rates.Rentals(station.Index)[source.SlotOfDay] * source.Factor;
            toReturns[slot] = source.Rates.Returns(station.Index)[source.SlotOfDay] * source.Factor;
        }
    }

    public Moment StartOf(int slot) => Start + slot * DayRates.SlotSeconds;

    /// <summary>The slots, with their fraction, from <see cref="Start"/> to a moment.</summary>
    public float SlotsTo(Moment moment) => (moment - Start) * (1f / DayRates.SlotSeconds);

    public Moment MomentAt(float slots) => Start + (long)MathF.Round(slots * DayRates.SlotSeconds);

    private SlotSource SourceOf(int slot, DemandModel model, CityCalendar calendar)
    {
        var local = calendar.LocalTimeOf(StartOf(slot));
        var type = DayType.Of(local.Date, calendar, local.Date == Date ? Weather : Weather.Unknown);
        var demand = model.Types[type.Index];
        return new SlotSource(model.Profiles[demand.Profile], demand.Factor, DayRates.SlotOf(local.TimeOfDay));
    }

    /// <summary>Where in the model one slot's demand is found.</summary>
    private readonly record struct SlotSource(DayRates Rates, float Factor, int SlotOfDay);
}
