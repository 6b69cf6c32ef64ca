using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies.Periods;
using BikeDispatch.Fines;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Backtests;

/// <summary>What the counts say of a period, in the simulator's figures. They know no lost requests.</summary>
internal sealed class RealDays
{
    private readonly List<TimeRange> dayRanges;
    private readonly Dictionary<LocalDate, DayFigures> figuresByDate;
    private readonly List<(Place Station, VanStop Stop)> stops = [];

    /// <summary>When each station ran out or recovered. Kept only if the city has service rules.</summary>
    private readonly List<(Moment At, Place Station, bool IsEmpty, bool IsFull)> outageChanges = [];

    public RealDays(RecordedPeriod period, CancellationToken cancellation)
    {
        City = period.Stretches[0].Forecast.City;
        Figures = new RunFigures(City);
        dayRanges = [.. period.Dates.Select(date => period.Record.TimeOf(new DateInterval(date, date)))];
        figuresByDate = period.Dates.ToDictionary(date => date, _ => new DayFigures());
        Figures.Days.AddRange(period.Dates.Select(date => figuresByDate[date]));

        var tripsByStation = period
            .Record.Trips?.SelectMany(trip => new[] { trip.From, trip.To }.Distinct(), (trip, end) => (trip, end))
            .ToLookup(pair => pair.end, pair => pair.trip);
        foreach (var (index, indexInRecord) in period.Open!.IndicesInRecord.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var history = period.Record.Counts!.Station(indexInRecord);
            BikesAtStart += history.BikesAt(dayRanges[0].From) ?? 0;
            BikesAtEnd += history.BikesAt(dayRanges[^1].To) ?? 0;
            CountHours(Place.Station(index), history);
            CountStops(Place.Station(index), history, tripsByStation?[indexInRecord]);
        }
        CountFines();
    }

    public City City { get; }

    public RunFigures Figures { get; }

    public int BikesAtStart { get; }

    public int BikesAtEnd { get; }

    public IReadOnlyList<(Place Station, VanStop Stop)> Stops => stops;

    /// <summary>Whether drivers or stations reported the vans' work, so that it need not all be inferred.</summary>
    public bool HasReportedStops { get; private set; }

    private DayFigures? FiguresAt(Moment moment) => figuresByDate.GetValueOrDefault(City.Calendar.DateOf(moment));

    private void CountHours(Place station, StationHistory history)
    {
        var hasRules = City.Definition.ServiceRules.Count > 0;
        var outSpells = history.SpellsIn(dayRanges).Where(spell => spell.Reading.IsEmpty || spell.Reading.IsFull);
        Moment? lastEnd = null;
        foreach (var (from, to, reading) in outSpells)
        {
            var secondsEmpty = reading.IsEmpty ? (int)(to - from) : 0;
            var secondsFull = reading.IsFull ? (int)(to - from) : 0;
            var day = FiguresAt(from)!;
            day.SecondsEmpty += secondsEmpty;
            day.SecondsFull += secondsFull;
            Figures.Stations[station.Index].SecondsEmpty += secondsEmpty;
            Figures.Stations[station.Index].SecondsFull += secondsFull;
            if (!hasRules)
                continue;

            // An outage that goes on must not get a new grace.
            if (lastEnd == from)
                outageChanges.RemoveAt(outageChanges.Count - 1);
            outageChanges.Add((from, station, reading.IsEmpty, reading.IsFull));
            outageChanges.Add((to, station, IsEmpty: false, IsFull: false));
            lastEnd = to;
        }
    }

    private void CountStops(Place station, StationHistory history, IEnumerable<Trip>? trips)
    {
        var isReported = VanStops.AreReportedAt(history);
        var all = trips is null || isReported ? VanStops.FromCounts(history) : VanStops.UnexplainedBy(trips, history);
        foreach (var stop in all)
        {
            if (FiguresAt(stop.At) is not { } day)
                continue;
            day.Stops++;
            day.BikesMoved += Math.Max(0, stop.Bikes);
            stops.Add((station, stop));
            HasReportedStops |= isReported;
        }
    }

    private void CountFines()
    {
        var today = Figures.Days[0];
        var counter = new FineCounter(City, (cluster, seconds) =>
        {
            today.Fines += City.RuleOf(cluster).FineFor(seconds);
            Figures.FinedSeconds[cluster] += seconds;
        });
        var changes = new Queue<(Moment At, Place Station, bool IsEmpty, bool IsFull)>(
            outageChanges.OrderBy(change => change.At.UnixSeconds)
        );
        foreach (var (range, day) in dayRanges.Zip(Figures.Days))
        {
            today = day;
            while (changes.TryPeek(out var change) && change.At <= range.To)
            {
                var outage = counter[change.Station].SeenAt(change.At, change.IsEmpty, change.IsFull);
                counter.Set(change.Station, outage, change.At);
                changes.Dequeue();
            }
            counter.CountTo(range.To);
        }
    }
}
