using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand;

/// <summary>Fits each kind of day as the mean of all the days of that kind that have any trip, lightly smoothed over time.</summary>
internal static class PooledFit
{
    public static DemandModel Fit(City city, IEnumerable<Trip> trips)
    {
        var kinds = Enum.GetValues<DayKind>();
        var counts = kinds.Select(_ => new DayRates(city.Stations.Count)).ToArray();
        var days = kinds.Select(_ => new HashSet<LocalDate>()).ToArray();
        var slots = new Dictionary<long, (DayKind Kind, LocalDate Date, int Slot)>();
        foreach (var trip in trips)
        {
            var (start, end) = (Locate(trip.StartedAt), Locate(trip.EndedAt));
            days[(int)start.Kind].Add(start.Date);
            if (trip.From != Trip.UnknownStation)
                counts[(int)start.Kind].Rentals(trip.From)[start.Slot]++;
            if (trip.To != Trip.UnknownStation)
                counts[(int)end.Kind].Returns(trip.To)[end.Slot]++;
        }

        for (var kind = 0; kind < kinds.Length; kind++)
        {
            for (var station = 0; station < city.Stations.Count; station++)
            {
                Average(counts[kind].Rentals(station), days[kind].Count);
                Average(counts[kind].Returns(station), days[kind].Count);
            }
        }
        // A kind that the history lacks takes the nearest one that it has.
        return new DemandModel(kinds.ToDictionary(
            kind => kind,
            kind => counts[(int)kinds.Reverse().MinBy(other => (days[(int)other].Count == 0, Math.Abs(other - kind)))]));

        (DayKind Kind, LocalDate Date, int Slot) Locate(Moment moment)
        {
            var key = moment.UnixSeconds / DayRates.SlotSeconds;
            if (!slots.TryGetValue(key, out var found))
            {
                var local = city.Calendar.LocalTimeOf(moment);
                slots[key] = found = (city.Calendar.KindOf(local.Date), local.Date, DayRates.SlotOf(local.TimeOfDay));
            }
            return found;
        }
    }

    private static void Average(Span<float> counts, int days)
    {
        Span<float> raw = stackalloc float[DayRates.Slots];
        counts.CopyTo(raw);
        for (var slot = 0; slot < raw.Length; slot++)
            counts[slot] = (raw[(slot + raw.Length - 1) % raw.Length] + 2 * raw[slot] + raw[(slot + 1) % raw.Length]) / 4 / Math.Max(1, days);
    }
}
