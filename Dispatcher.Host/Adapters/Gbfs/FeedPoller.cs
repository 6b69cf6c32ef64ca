using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>
/// Follows a GBFS feed: its counts become statuses on the bus, and its list of stations changes the city. Whatever the
/// feed does, the last good counts hold and the service goes on.
/// </summary>
internal sealed class FeedPoller(
    FeedReader reader,
    CitySource source,
    RunningCity city,
    AckedSender sender,
    AlertBoard alerts,
    DispatchOptions options,
    StorageOptions storage,
    TimeProvider time,
    ILogger<FeedPoller> log
) : BackgroundService
{
    private const int LongestQuietSeconds = 5 * Seconds.PerMinute;
    private const int LongestWaitSeconds = 5 * Seconds.PerMinute;
    private const int WaitIfNoTtl = 30;
    private const int WaitIfZeroTtl = 5;
    private const int FailuresBeforeAlert = 3;

    private readonly FeedStations stations = new(source, storage, log);
    private readonly CountInterpreter interpreter = new();
    private readonly ImplausibleCounts implausible = new(alerts, log);
    private readonly StuckCounts stuck = new(
        alerts,
        new LearntFolder(storage.DataFolder),
        options.Policy.NeedsDemand,
        log
    );
    private readonly StatusChanges changes = new();
    private readonly bool timeFollowsFeed = options.Clock == ClockSource.Events;
    private Moment? newestUpdate;
    private double waitSeconds = 1;
    private int failuresInARow;
    private double secondsWaitedSinceFailure;

    /// <returns>How long to wait before the next poll.</returns>
    public async Task<TimeSpan> PollAsync(CancellationToken cancellation)
    {
        try
        {
            var reading = await reader.ReadAsync(cancellation);
            waitSeconds = WaitSecondsAfter(reading);
            await stations.FollowAsync(city, reading.Stations, NowAt(UpdateTimeOf(reading)), cancellation);
            await SendCountsAsync(reading, cancellation);
            if (failuresInARow > 0)
                log.Warn("The feed works again.");
            failuresInARow = 0;
            secondsWaitedSinceFailure = 0;
            alerts.Clear(AlertKind.FeedDown);
            return AtLeastRetryAfter(waitSeconds);
        }
        catch (Exception error)
            when (error is InputException or TimeoutException or IOException or UnauthorizedAccessException)
        {
            failuresInARow++;
            var backOff = Math.Max(waitSeconds, 1) * Math.Pow(2, failuresInARow);
            var wait = AtLeastRetryAfter(Math.Min(LongestWaitSeconds, backOff));
            var age = newestUpdate is { } last
                ? $"The last good counts hold; they are {(time.GetMoment() - last) / Seconds.PerMinute} min old"
                : "The feed has given no counts yet";
            log.Warn($"{error.Message} {age}. Next try in {wait.TotalSeconds:0} s.");
            // A timeout is the broker's fault. One failure of the feed is no alert, unless the wait after it is long.
            secondsWaitedSinceFailure += wait.TotalSeconds;
            var lasts = failuresInARow >= FailuresBeforeAlert || secondsWaitedSinceFailure >= LongestWaitSeconds;
            if (lasts && error is not TimeoutException)
                alerts.Raise(AlertKind.FeedDown, $"The feed gives no counts, so routes may be wrong. {error.Message}");
            return wait;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            var wait = await PollAsync(stoppingToken);
            await Task.Delay(wait, time, stoppingToken);
        }
    }

    private double WaitSecondsAfter(FeedReading reading)
    {
        // A recording's ttl ran out long ago. With a ttl of zero, it is read as fast as it moves on.
        if (timeFollowsFeed && time.GetInstant() - reading.LastUpdated > Duration.FromDays(1))
            return reading.Ttl == TimeSpan.Zero && UpdateTimeOf(reading) > newestUpdate ? 0 : 1;
        if (reading.Ttl is not { } ttl)
            return WaitIfNoTtl;
        return ttl == TimeSpan.Zero ? WaitIfZeroTtl : Math.Min(ttl.TotalSeconds, LongestWaitSeconds);
    }

    private TimeSpan AtLeastRetryAfter(double seconds)
    {
        var askedByServer = Math.Min(reader.RetryAfter?.TotalSeconds ?? 0, Seconds.PerDay);
        return TimeSpan.FromSeconds(Math.Max(seconds, askedByServer));
    }

    private async Task SendCountsAsync(FeedReading reading, CancellationToken cancellation)
    {
        var updated = UpdateTimeOf(reading);
        // The machine's clock has been put back.
        if (!timeFollowsFeed && newestUpdate > time.GetMoment())
            newestUpdate = null;
        // One server of several may lag behind the others.
        if (updated < newestUpdate)
            return;
        var isNewer = updated != newestUpdate;
        var snapshot = city.Latest;
        var statuses = StatusesIn(reading, updated, isNewer, snapshot);

        // Only a clock message may take the time over a day ahead.
        if (timeFollowsFeed && updated - snapshot.Now >= Seconds.PerDay)
            await SendClockAsync(updated, cancellation);
        await SendStatusesAsync(statuses, cancellation);
        if (timeFollowsFeed && (isNewer || statuses.Count > 0))
            await SendClockAsync(updated, cancellation);
        newestUpdate = updated;
    }

    /// <returns>None while the counts are held back.</returns>
    private List<StationStatus> StatusesIn(FeedReading reading, Moment updated, bool isNewer, Snapshot snapshot)
    {
        var now = NowAt(updated);
        var rows = new StationRows(stations.WithCityIds(reading.Rows), snapshot.City, source.Current.Imported);
        var counts = interpreter.CountsIn(rows, snapshot, now);
        var verdict = implausible.Judge(counts, snapshot, now);
        if (verdict == CountsVerdict.HeldBack)
            return [];
        if (isNewer)
            stuck.Watch(counts, snapshot, now);
        var mustSendOne = isNewer && IsTooQuiet(snapshot, updated);
        return changes.In(counts, updated, snapshot, mustSendOne, isJump: verdict == CountsVerdict.Jump);
    }

    /// <summary>When the feed says that it was written, unless that is in the future.</summary>
    private Moment UpdateTimeOf(FeedReading reading)
    {
        var wall = time.GetMoment();
        if (!timeFollowsFeed)
            return reading.LastUpdated is { } written ? Moment.Min(Moment.Of(written), wall) : wall;

        var stated = reading.LastUpdated ?? reading.Rows.Max(row => row.LastReported);
        var updated = stated is null ? wall : Moment.Of(stated.Value);
        return updated > wall + Seconds.PerDay ? newestUpdate ?? wall : updated;
    }

    /// <summary>A feed that is alive but has no news must not be taken for a dead one.</summary>
    private bool IsTooQuiet(Snapshot snapshot, Moment updated)
    {
        var alertSeconds = snapshot.Served.Alerts.MinutesOf(AlertKind.FeedStale) * Seconds.PerMinute;
        var limit = alertSeconds > 0 ? Math.Min(LongestQuietSeconds, alertSeconds / 3) : LongestQuietSeconds;
        return NowAt(updated) - snapshot.FeedSilentSince >= limit;
    }

    private Moment NowAt(Moment updated) => timeFollowsFeed ? updated : time.GetMoment();

    private async Task SendStatusesAsync(List<StationStatus> statuses, CancellationToken cancellation)
    {
        var acks = await sender.SendAsync(statuses, cancellation);
        foreach (var (status, ack) in statuses.Zip(acks))
        {
            if (ack.Status != AckStatus.Rejected)
                changes.NoteAcked(status);
        }

        var rejections = acks.FindAll(ack => ack.Status == AckStatus.Rejected);
        if (rejections.Count > 0)
            log.Warn($"{rejections.Count} of the feed's counts were rejected. {rejections[0].Reason}");
    }

    private async Task SendClockAsync(Moment at, CancellationToken cancellation) =>
        await sender.SendAsync([new ClockTick(StatusChanges.NewMessageId(), at.ToInstant())], cancellation);
}
