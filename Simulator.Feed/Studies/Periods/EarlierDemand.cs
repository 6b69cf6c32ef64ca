using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Fitting;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Periods;

/// <summary>A demand model, and a sentence on where it came from.</summary>
internal sealed record SourcedDemand(DemandModel Model, int Days, string Source);

/// <summary>Finds demand that a dispatcher could have known before a day.</summary>
/// <param name="stored">The city's fitted model, if it has one.</param>
/// <param name="cityHistory">The trips in the city's folder. They are read only if they are needed.</param>
internal sealed class EarlierDemand(PastRecord record, DemandModel? stored, Lazy<List<Trip>> cityHistory)
{
    /// <summary>The last day that the city's own model, or else its own history, knows.</summary>
    public LocalDate? LastDayKnown =>
        stored?.FittedOn?.End
        ?? (cityHistory.Value.Count > 0 ? History.Of(record.City, cityHistory.Value).Days()[^1].Date : null);

    /// <returns>Null if nothing is known from before that day.</returns>
    public SourcedDemand? Before(LocalDate first, CancellationToken cancellation)
    {
        if (stored?.FittedOn is { } fittedOn && fittedOn.End < first)
        {
            var source = $"The dispatcher's forecast is the city's demand.json, fitted on {DateText.Of(fittedOn)}.";
            return new SourcedDemand(stored, fittedOn.Length, source);
        }

        SourcedDemand?[] fits =
        [
            FromTrips(cityHistory.Value, first, "the city's history.csv"),
            FromTrips(record.Trips ?? [], first, "the trips"),
            FromCounts(first, cancellation),
        ];
        var longest = fits.OfType<SourcedDemand>().MaxBy(fit => fit.Days);
        if (longest is null || stored is null)
            return longest;
        var reason = stored.FittedOn is null ? "does not say which days it has seen" : "has seen later days";
        return longest with { Source = $"{longest.Source} The city's demand.json is not used, because it {reason}." };
    }

    private static SourcedDemand Fitted(DemandModel model, List<RecordedDay> days, string name) =>
        new(
            model,
            days.Count,
            $"The dispatcher's forecast is fitted on {name} of {DateText.Of(RecordedDay.SpanOf(days)!)}."
        );

    private SourcedDemand? FromTrips(IEnumerable<Trip> trips, LocalDate first, string name)
    {
        var start = record.City.Calendar.StartOf(first);
        var history = History.Of(record.City, trips.Where(trip => trip.EndedAt < start && trip.StartedAt < start));
        var days = history.Days();
        if (days.Count == 0)
            return null;
        return Fitted(PooledFit.Fit(record.City, days) with { Journeys = history.Journeys() }, days, name);
    }

    private SourcedDemand? FromCounts(LocalDate first, CancellationToken cancellation)
    {
        if (record.Counts is not { } counts || !counts.WholeDays.Any(date => date < first))
            return null;
        var observed = new ObservedDemand(counts, before: first, cancellation);
        var days = observed.Days();
        return days.Count == 0 ? null : Fitted(observed.Fit(days), days, "the counts");
    }
}
