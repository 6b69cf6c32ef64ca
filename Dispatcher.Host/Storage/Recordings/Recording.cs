using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>What a journal tells of a city's riders and stocks.</summary>
internal sealed class Recording
{
    /// <summary>How the ids of the messages from the service's own GBFS poller start.</summary>
    public const string PolledIdPrefix = "gbfs-";

    private const double WholeDayShare = 0.9;
    private const int LongestSilence = 15 * Seconds.PerMinute;

    private readonly City city;
    private readonly StationRecord[] stations;
    private readonly Dictionary<string, VanTrail> vans = [];
    private readonly SortedDictionary<LocalDate, long> secondsWatched = [];
    private readonly HashSet<string> strangers = [];
    private Moment? watchedUntil;
    private Moment? lastPolled;
    private Moment gapEnded;

    private Recording(City city)
    {
        this.city = city;
        stations = [.. city.Stations.Select(_ => new StationRecord())];
    }

    /// <summary>The days of which it saw anything, in order.</summary>
    public IReadOnlyCollection<LocalDate> Days => secondsWatched.Keys;

    public static Recording Read(string folder, City city, ILogger log, CancellationToken cancellation)
    {
        using var journal = JournalReader.Open("--journal", folder);
        var recording = new Recording(city);
        foreach (var (message, receivedAt, _) in journal.Applied(cancellation))
            recording.Add(message, journal.Clock == ClockSource.Wall ? receivedAt : null);
        if (recording.strangers.Count > 0)
        {
            log.Warn(
                $"--journal: {recording.strangers.Count} of its stations are not in {city.Name}, and are left out. `bikedispatch init --update` adds a feed's new ones."
            );
        }

        return recording;
    }

    public bool IsWhole(LocalDate date) =>
        secondsWatched.GetValueOrDefault(date)
        >= WholeDayShare * (city.Calendar.StartOf(date.PlusDays(1)) - city.Calendar.StartOf(date));

    /// <summary>Lone rentals and returns: counts do not say who went where.</summary>
    public IEnumerable<Trip> Requests() =>
        from station in Enumerable.Range(0, stations.Length)
        from change in stations[station].RidersChanges()
        from request in Enumerable.Repeat(
            change.Bikes < 0
                ? new Trip(change.At, change.At, station, Trip.UnknownStation)
                : new Trip(change.At, change.At, Trip.UnknownStation, station),
            Math.Abs(change.Bikes)
        )
        select request;

    /// <summary>Each station's last count before this time, or else its first.</summary>
    public IEnumerable<Station> StationsAt(Moment moment) =>
        city.Stations.Zip(stations, (station, record) =>
            record.Counts.Count == 0
                ? station
                : station with
                {
                    Bikes = record.Counts[Math.Max(0, record.Counts.FindLastIndex(count => count.At < moment))].Bikes,
                }
        );

    /// <summary>A station that is out of service can neither give nor take a bike.</summary>
    public Availability Availability()
    {
        var availability = new Availability(city);
        foreach (var (station, record) in stations.Index().Where(station => station.Item.Counts.Count > 0))
        {
            foreach (var count in record.Counts.Append(record.Counts[^1] with { At = watchedUntil!.Value }))
            {
                availability.Add(
                    new StockReading(
                        station,
                        count.At,
                        count.InService ? count.Bikes : 0,
                        count.InService ? count.FreeStands : 0
                    )
                );
            }
        }
        return availability;
    }

    private void Add(Message message, Instant? receivedAt)
    {
        var at = Moment.Of(receivedAt < message.At ? receivedAt.Value : message.At);
        if (message is Reset)
            StartAgain(at);
        // The service's own poller speaks every few minutes, so its silence is a gap even while the clock ticks on.
        if (receivedAt is not null && message is StationStatus)
            lastPolled = message.Id.StartsWith(PolledIdPrefix, StringComparison.Ordinal) ? at : null;
        if (!(at - lastPolled > LongestSilence))
            WatchUntil(at, receivedAt is null ? Seconds.PerDay : LongestSilence);
        if (message is VanEvent said)
            Add(said, at);
        else if (message is StationStatus { Station: not Depot.Id } status)
            Add(status, at);
    }

    private void WatchUntil(Moment at, int longestSilence)
    {
        var from = watchedUntil ?? at;
        if (at - from > longestSilence)
            from = gapEnded = at;
        while (from < at)
        {
            var date = city.Calendar.DateOf(from);
            var until = Moment.Min(at, city.Calendar.StartOf(date.PlusDays(1)));
            secondsWatched[date] = secondsWatched.GetValueOrDefault(date) + (until - from);
            from = until;
        }
        watchedUntil = from;
    }

    private void Add(StationStatus status, Moment at)
    {
        if (!city.TryFindStation(status.Station, out var station))
        {
            strangers.Add(status.Station);
            return;
        }
        var counts = stations[station.Index].Counts;
        var before = counts.Count > 0 ? counts[^1].At : at;
        var free = status.FreeStands ?? city.CapacityAt(station, at) - status.Bikes - status.Broken;
        // Only the counts that come just after a gap can hold what happened in it.
        var afterGap = before < gapEnded - LongestSilence && at <= gapEnded + LongestSilence;
        counts.Add(
            new Count(
                Moment.Max(at, before),
                status.Bikes,
                free,
                status.Broken,
                status.InService,
                status.Cause,
                afterGap
            )
        );
    }

    private void Add(VanEvent said, Moment at)
    {
        var before = vans.GetValueOrDefault(said.Van);
        if (said.Type == VanEventType.Undone)
        {
            if (before?.Moved is var (record, move))
                record.Moves.Remove(move);
            vans[said.Van] = before?.Before ?? new VanTrail(said.Cargo.Bikes, at, Working: false);
            return;
        }
        var since = before?.Since ?? at;
        var moves = said.Type is VanEventType.Moved or VanEventType.Finished;
        var trail = new VanTrail(
            said.Type == VanEventType.ShiftEnded ? null : said.Cargo.Bikes,
            said.Type == VanEventType.Moved && before is { Working: true } ? since : at,
            Working: said.Type is VanEventType.Arrived or VanEventType.Moved,
            before is null ? null : before with { Before = null }
        );
        if (
            moves
            && before?.Load - said.Cargo.Bikes is { } bikes and not 0
            && city.TryFindStation(said.Place, out var place)
        )
        {
            stations[place.Index].Moves.Add(new VanMove(since, at, bikes));
            trail = trail with { Moved = (stations[place.Index], stations[place.Index].Moves[^1]) };
        }
        vans[said.Van] = trail;
    }

    /// <summary>A replay may play the same day again. The last playing holds.</summary>
    private void StartAgain(Moment at)
    {
        foreach (var (station, record) in city.Stations.Zip(stations))
        {
            record.Counts.RemoveAll(count => count.At >= at - 1);
            record.Moves.RemoveAll(move => move.At >= at);
            record.Counts.Add(
                new Count(
                    at - 1,
                    station.Bikes,
                    station.Capacity - station.Bikes,
                    0,
                    InService: true,
                    null,
                    AfterGap: true
                )
            );
        }
        foreach (var date in Days.Where(date => date >= city.Calendar.DateOf(at)).ToList())
            secondsWatched.Remove(date);
        vans.Clear();
        watchedUntil = Moment.Min(at, watchedUntil ?? at);
        gapEnded = default;
    }

    /// <param name="Load">Null off duty.</param>
    /// <param name="Since">The earliest that its next move can have begun.</param>
    private sealed record VanTrail(
        int? Load,
        Moment Since,
        bool Working,
        VanTrail? Before = null,
        (StationRecord, VanMove)? Moved = null
    );
}
