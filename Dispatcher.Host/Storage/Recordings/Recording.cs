using BikeDispatch.Cities;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>Reads a journal as a history of counts, with the moves that the drivers reported.</summary>
internal sealed class Recording
{
    /// <summary>How the ids of the messages from the service's own GBFS poller start.</summary>
    public const string PolledIdPrefix = "gbfs-";

    /// <summary>How they start if the whole feed's counts jumped, which is not the work of riders.</summary>
    public const string JumpIdPrefix = $"{PolledIdPrefix}jump-";

    private const int LongestSilenceSeconds = 15 * Seconds.PerMinute;

    private static readonly Duration ClockStep = Duration.FromMinutes(15);

    private readonly City city;
    private readonly CountCollector counts;
    private readonly VanMoveTracker vanMoves;
    private readonly WatchedTime watched;
    private readonly HashSet<string> unknownStations = [];

    /// <summary>When the latest status came, if it was from the service's own poller.</summary>
    private Moment? lastPolledAt;

    private Instant? lastReceivedAt;

    private Recording(City city)
    {
        this.city = city;
        counts = new CountCollector(city);
        vanMoves = new VanMoveTracker(city, counts);
        watched = new WatchedTime(city.Calendar);
    }

    /// <param name="since">If given, the messages that were received or dated before this are left out.</param>
    public static CountHistory Read(
        string folder,
        City city,
        ILogger log,
        CancellationToken cancellation,
        Instant? since = null
    )
    {
        using var journal = JournalReader.Open("--journal", folder);
        var recording = new Recording(city);
        foreach (var (message, receivedAt, _) in journal.Applied(cancellation, since))
        {
            // A recorded feed is received long after its own time.
            if (since is null || message.At >= since)
                recording.Add(message, journal.Clock == ClockSource.Wall ? receivedAt : null);
        }
        if (recording.unknownStations.Count > 0)
        {
            log.Warn(
                $"--journal: {recording.unknownStations.Count} of its stations are not in {city.Name}, "
                    + "and are left out. `bikedispatch init --update` adds a feed's new ones."
            );
        }
        return recording.counts.Finish(recording.watched);
    }

    private static ReadingCause CauseOf(StationStatus status) =>
        status.Cause switch
        {
            StatusCause.Rental or StatusCause.Return => ReadingCause.Rider,
            StatusCause.Van => ReadingCause.Van,
            _ when status.Id.StartsWith(JumpIdPrefix, StringComparison.Ordinal) => ReadingCause.NewStart,
            _ => ReadingCause.Unknown,
        };

    /// <param name="receivedAt">Null if the service's time followed the messages.</param>
    private void Add(Message message, Instant? receivedAt)
    {
        var at = Moment.Of(receivedAt < message.At ? receivedAt.Value : message.At);
        if (message is Reset)
            OnReset(at);
        if (receivedAt < lastReceivedAt - ClockStep)
            OnClockSetBack(at);
        lastReceivedAt = receivedAt;
        ExtendWatchedTime(message, at, isWallClock: receivedAt is not null);
        if (message is VanEvent vanEvent)
            vanMoves.OnEvent(vanEvent, at);
        else if (message is StationStatus { Station: not Depot.Id } status)
            OnStatus(status, at);
    }

    private void ExtendWatchedTime(Message message, Moment at, bool isWallClock)
    {
        if (isWallClock && message is StationStatus)
            lastPolledAt = message.Id.StartsWith(PolledIdPrefix, StringComparison.Ordinal) ? at : null;
        // The poller sends every few minutes, so its silence is a gap even while clock messages go on.
        var isPollerSilent = at - lastPolledAt > LongestSilenceSeconds;
        if (!isPollerSilent)
            watched.ExtendTo(at, isWallClock ? LongestSilenceSeconds : Seconds.PerDay);
    }

    private void OnStatus(StationStatus status, Moment at)
    {
        if (!city.TryFindStation(status.Station, out var station))
        {
            unknownStations.Add(status.Station);
            return;
        }
        var previousAt = counts.LastAddedAt(station.Index)?.At ?? at;
        var freeStands = status.FreeStands ?? city.CapacityAt(station, at) - status.Bikes - status.Broken;
        if (status.HasValet)
            freeStands = Math.Max(1, freeStands);
        var reading = new StationReading(Moment.Max(at, previousAt), status.Bikes, freeStands)
        {
            Broken = status.Broken,
            IsOutOfService = !status.InService,
            Cause = CauseOf(status),
        };
        counts.Add(station.Index, reading);
    }

    /// <summary>What seems to come after this moment was recorded by a wrong clock.</summary>
    private void OnClockSetBack(Moment at)
    {
        counts.ForgetFrom(at);
        vanMoves.ForgetVans();
        watched.RewindTo(at);
        lastPolledAt = null;
    }

    /// <summary>A replay may play the same day again. Only the last time counts.</summary>
    private void OnReset(Moment at)
    {
        var justBefore = at - 1;
        counts.ForgetFrom(justBefore);
        foreach (var (index, station) in city.Stations.Index())
        {
            var freeStands = station.Capacity - station.Bikes;
            counts.Add(index, new(justBefore, station.Bikes, freeStands) { Cause = ReadingCause.NewStart });
        }
        vanMoves.ForgetVans();
        watched.RewindTo(at);
    }
}
