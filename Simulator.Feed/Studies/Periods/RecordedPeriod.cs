using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Feed.Scenarios;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Periods;

/// <summary>Recorded days in a row.</summary>
/// <param name="Forecast">Its city has the stock of the first midnight.</param>
internal sealed record RecordedStretch(DateInterval Dates, Forecast Forecast, Scenario Scenario);

/// <summary>Days that really happened, ready to be replayed with a forecast that has not seen them.</summary>
/// <param name="Stretches">More than one if the counts have gaps. All have the same stations.</param>
/// <param name="Open">Null if the record has no counts.</param>
internal sealed record RecordedPeriod(
    PastRecord Record,
    IReadOnlyList<RecordedStretch> Stretches,
    OpenStations? Open,
    SourcedDemand Demand
)
{
    public DateInterval Span => new(Stretches[0].Dates.Start, Stretches[^1].Dates.End);

    public IEnumerable<LocalDate> Dates => Stretches.SelectMany(stretch => stretch.Dates);

    public static RecordedPeriod Of(
        PastRecord record,
        PeriodChoice choice,
        EarlierDemand earlier,
        CancellationToken cancellation
    )
    {
        var usable = record.UsableDays();
        var days = choice.Among(usable, earlier);
        var demand = earlier.Before(days[0], cancellation) ?? throw NoEarlierDemand(days[0], usable);
        var city = record.City;

        // With no counts there is no real stock to start again from, so a day with no trips is replayed too.
        var spans = record.Counts is null ? [new DateInterval(days[0], days[^1])] : InARow(days);
        var ranges = spans.ConvertAll(record.TimeOf);
        var open = record.Counts is null ? null : new OpenStations(record.Counts, ranges, cancellation);
        var requests = RequestsIn(record, ranges, open);
        var ids = city.Stations.Select(station => station.Id).ToList();
        var model = open is null ? demand.Model : DemandTransfer.To(new City(open.CityAtStartOf(0)), demand.Model, ids);
        return new RecordedPeriod(record, [.. spans.Select(StretchOf)], open, demand);

        RecordedStretch StretchOf(DateInterval dates, int index)
        {
            var cityThen = open is null ? city : new City(open.CityAtStartOf(index));
            var own = requests.FindAll(request => ranges[index].Holds(request.StartedAt));
            var trips = record.Trips is null ? JoinedRequests.Of(cityThen, own) : own;
            var scenario = new Scenario(
                dates.Start,
                dates.Length,
                [.. trips.OrderBy(trip => trip.StartedAt.UnixSeconds)]
            );
            return new RecordedStretch(dates, new Forecast(cityThen, model), scenario);
        }
    }

    /// <param name="forecasts">One for each stretch.</param>
    public RecordedPeriod With(IEnumerable<Forecast> forecasts) =>
        this with
        {
            Stretches = [.. Stretches.Zip(forecasts, (stretch, forecast) => stretch with { Forecast = forecast })],
        };

    /// <summary>For a study that needs its days in a row.</summary>
    public RecordedPeriod LongestStretch() => this with { Stretches = [Stretches.MaxBy(each => each.Dates.Length)!] };

    private static InputException NoEarlierDemand(LocalDate first, List<LocalDate> usable)
    {
        var fix =
            usable.Count > 1
                ? $"Start later, such as with --from {usable[usable.Count / 2]:uuuu-MM-dd}, or fit"
                : "Fit";
        return new InputException(
            $"No demand is known from before {first:uuuu-MM-dd}, and a forecast must not see the days that test it. "
                + $"{fix} the city on earlier days."
        );
    }

    private static List<DateInterval> InARow(List<LocalDate> days)
    {
        var spans = new List<DateInterval>();
        foreach (var day in days)
        {
            if (spans.Count > 0 && spans[^1].End.PlusDays(1) == day)
                spans[^1] = new DateInterval(spans[^1].Start, day);
            else
                spans.Add(new DateInterval(day, day));
        }
        return spans;
    }

    private static List<Trip> RequestsIn(PastRecord record, List<TimeRange> ranges, OpenStations? open)
    {
        var all = record.Trips ?? record.Counts!.Requests(ranges);
        return
        [
            .. all.Select(trip => open?.Renumber(trip) ?? trip)
                .Where(trip => trip.From != Trip.UnknownStation || trip.To != Trip.UnknownStation)
                // The simulator plays a lone return at its start.
                .Select(trip => trip.From == Trip.UnknownStation ? trip with { StartedAt = trip.EndedAt } : trip)
                .Where(trip => ranges.Exists(range => range.Holds(trip.StartedAt))),
        ];
    }
}
