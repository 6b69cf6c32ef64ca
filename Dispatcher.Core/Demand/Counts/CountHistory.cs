using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Counts;

/// <summary>What a city's stations held in the past. One station at a time is unpacked, to save memory.</summary>
internal sealed class CountHistory
{
    private readonly PackedReadings[] readings;
    private readonly List<VanMove>[] moves;
    private readonly Glitches glitches = new();
    private readonly Dropouts dropouts = new();
    private readonly SortedDictionary<LocalDate, bool> isWholeByDay;

    public CountHistory(City city, PackedReadings[] readings, List<VanMove>[] moves, WatchedTime? watched)
    {
        City = city;
        this.readings = readings;
        this.moves = moves;
        var pattern = new ReadingPattern();
        foreach (var station in readings)
        {
            var unpacked = station.Unpack();
            pattern.Add(unpacked);
            glitches.Add(unpacked);
            dropouts.Add(unpacked);
        }
        Polls = pattern.Polls();
        Watched = watched ?? pattern.WatchedTime(city.Calendar);
        isWholeByDay = Watched.IsWholeByDay();
    }

    public City City { get; }

    public long ReadingCount => readings.Sum(station => (long)station.Count);

    /// <summary>The usual time from one poll to the next. Zero if stations report each change as it happens.</summary>
    public int PollSeconds => Polls.UsualSeconds;

    public Polls Polls { get; }

    public WatchedTime Watched { get; }

    /// <summary>The days of which it saw anything, in order.</summary>
    public IReadOnlyCollection<LocalDate> Days => isWholeByDay.Keys;

    public IEnumerable<LocalDate> WholeDays => Days.Where(IsWhole);

    public bool HasReadingsAt(int station) => readings[station].Count > 0;

    public bool IsWhole(LocalDate date) => isWholeByDay.GetValueOrDefault(date);

    /// <summary>In the city's order. Each is made anew.</summary>
    public IEnumerable<StationHistory> Stations() => Enumerable.Range(0, readings.Length).Select(Station);

    public StationHistory Station(int station)
    {
        var unpacked = readings[station].Unpack();
        glitches.Mark(unpacked, PollSeconds);
        if (Watched.Ranges is [.., var lastRange])
            dropouts.Mark(unpacked, lastRange.To);
        return new StationHistory(station, unpacked, moves[station], Watched, Polls);
    }

    /// <summary>Lone rentals and returns, station by station: counts do not say who went where.</summary>
    public IEnumerable<Trip> Requests(params IReadOnlyList<TimeRange> ranges)
    {
        foreach (var station in Stations())
        {
            var changes = station.Changes();
            foreach (var range in ranges)
            {
                // The opening stock is the last count before the range, so what a later count shows belongs to it.
                var shown = changes.FindAll(change => range.Holds(change.At));
                foreach (var request in station.Requests(shown))
                {
                    var at = Moment.Max(request.StartedAt, range.From);
                    yield return request with
                    {
                        StartedAt = at,
                        EndedAt = at,
                    };
                }
            }
        }
    }

    /// <summary>The city's stations, with the bikes that they held at this time.</summary>
    public IEnumerable<Station> StationsAt(Moment moment) =>
        City.Stations.Zip(Stations(), (station, history) =>
            station with
            {
                Bikes = history.BikesAt(moment) ?? station.Bikes,
            }
        );
}
