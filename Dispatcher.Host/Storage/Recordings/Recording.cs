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

    private const int LongestSilenceSeconds = 15 * Seconds.PerMinute;

    private readonly City city;
    private readonly StationRecord[] stations;
    private readonly VanMoveTracker vanMoves;
    private readonly RecordedTime recordedTime;
    private readonly HashSet<string> unknownStations = [];

    /// <summary>When the latest status came, if it was from the service's own poller.</summary>
    private Moment? lastPolledAt;

    private Recording(City city)
    {
        this.city = city;
        stations = [.. city.Stations.Select(_ => new StationRecord())];
        vanMoves = new VanMoveTracker(city, stations);
        recordedTime = new RecordedTime(city.Calendar);
    }

    /// <summary>The days of which it saw anything, in order.</summary>
    public IReadOnlyCollection<LocalDate> Days => recordedTime.Days;

    public static Recording Read(string folder, City city, ILogger log, CancellationToken cancellation)
    {
        using var journal = JournalReader.Open("--journal", folder);
        var recording = new Recording(city);
        foreach (var (message, receivedAt, _) in journal.Applied(cancellation))
            recording.Add(message, journal.Clock == ClockSource.Wall ? receivedAt : null);
        if (recording.unknownStations.Count > 0)
        {
            log.Warn(
                $"--journal: {recording.unknownStations.Count} of its stations are not in {city.Name}, "
                    + "and are left out. `bikedispatch init --update` adds a feed's new ones."
            );
        }
        return recording;
    }

    public bool IsWhole(LocalDate date) => recordedTime.IsWhole(date);

    /// <summary>Lone rentals and returns: counts do not say who went where.</summary>
    public IEnumerable<Trip> Requests()
    {
        foreach (var (station, record) in stations.Index())
        {
            foreach (var (at, bikes) in record.ChangesByRiders())
            {
                var request =
                    bikes < 0
                        ? new Trip(at, at, From: station, To: Trip.UnknownStation)
                        : new Trip(at, at, From: Trip.UnknownStation, To: station);
                for (var rider = 0; rider < Math.Abs(bikes); rider++)
                    yield return request;
            }
        }
    }

    /// <summary>The city's stations, with the bikes that they held at this time.</summary>
    public IEnumerable<Station> StationsAt(Moment moment) =>
        city.Stations.Zip(stations, (station, record) =>
            station with
            {
                Bikes = record.BikesAt(moment) ?? station.Bikes,
            }
        );

    public Availability Availability()
    {
        var availability = new Availability(city);
        foreach (var (station, record) in stations.Index())
        {
            if (record.Readings.Count == 0)
                continue;
            // The last reading holds until the journal ends.
            var atEnd = record.Readings[^1] with { At = recordedTime.End!.Value };
            foreach (var reading in record.Readings.Append(atEnd))
                availability.Add(UsableStock(station, reading));
        }
        return availability;
    }

    /// <summary>A station that is out of service can neither give nor take a bike.</summary>
    private static StockReading UsableStock(int station, StationReading reading) =>
        reading.InService
            ? new StockReading(station, reading.At, reading.Bikes, reading.FreeStands)
            : new StockReading(station, reading.At, Bikes: 0, FreeStands: 0);

    /// <param name="receivedAt">Null if the service's time followed the messages.</param>
    private void Add(Message message, Instant? receivedAt)
    {
        var at = Moment.Of(receivedAt < message.At ? receivedAt.Value : message.At);
        if (message is Reset)
            OnReset(at);
        ExtendRecordedTime(message, at, isWallClock: receivedAt is not null);
        if (message is VanEvent vanEvent)
            vanMoves.OnEvent(vanEvent, at);
        else if (message is StationStatus { Station: not Depot.Id } status)
            OnStatus(status, at);
    }

    private void ExtendRecordedTime(Message message, Moment at, bool isWallClock)
    {
        if (isWallClock && message is StationStatus)
            lastPolledAt = message.Id.StartsWith(PolledIdPrefix, StringComparison.Ordinal) ? at : null;
        // The poller sends every few minutes, so its silence is a gap even while clock messages go on.
        var isPollerSilent = at - lastPolledAt > LongestSilenceSeconds;
        if (!isPollerSilent)
            recordedTime.ExtendTo(at, isWallClock ? LongestSilenceSeconds : Seconds.PerDay);
    }

    private void OnStatus(StationStatus status, Moment at)
    {
        if (!city.TryFindStation(status.Station, out var station))
        {
            unknownStations.Add(status.Station);
            return;
        }
        var readings = stations[station.Index].Readings;
        var previousAt = readings.Count > 0 ? readings[^1].At : at;
        var freeStands = status.FreeStands ?? city.CapacityAt(station, at) - status.Bikes - status.Broken;
        // Only the readings that come just after a gap can hold what happened in it.
        var gapEnd = recordedTime.LastGapEnd;
        var afterGap = previousAt < gapEnd - LongestSilenceSeconds && at <= gapEnd + LongestSilenceSeconds;
        readings.Add(
            new StationReading(Moment.Max(at, previousAt), status.Bikes, freeStands)
            {
                Broken = status.Broken,
                InService = status.InService,
                Cause = status.Cause,
                AfterGap = afterGap,
            }
        );
    }

    /// <summary>A replay may play the same day again. Only the last time counts.</summary>
    private void OnReset(Moment at)
    {
        var justBefore = at - 1;
        foreach (var (station, record) in city.Stations.Zip(stations))
        {
            record.Readings.RemoveAll(reading => reading.At >= justBefore);
            record.Moves.RemoveAll(move => move.ReportedAt >= at);
            var freeStands = station.Capacity - station.Bikes;
            record.Readings.Add(
                new StationReading(justBefore, station.Bikes, freeStands) { InService = true, AfterGap = true }
            );
        }
        vanMoves.ForgetVans();
        recordedTime.RewindTo(at);
    }
}
