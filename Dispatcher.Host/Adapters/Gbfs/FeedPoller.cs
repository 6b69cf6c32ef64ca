using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Reloading;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>Follows a GBFS feed for a running service. Whatever the feed does, the last good counts hold and the service goes on.</summary>
internal sealed class FeedPoller(FeedReader reader, CityWatch watch)
{
    private const int LongestQuiet = 5 * Seconds.PerMinute;
    private const int LongestWait = 5 * Seconds.PerMinute;
    private const int UsualTtl = 30;
    private const int TtlForZero = 5;

    private static readonly TimeSpan PatienceAtStart = TimeSpan.FromSeconds(5);

    private readonly StatusChanges changes = new();
    private Task<FeedReading>? firstReading;
    private Moment? newest;
    private double ttl = 1;
    private int failures;

    /// <summary>
    /// Gives the feed a moment before the service starts, so that a restart does not drop the stations that only the feed has.
    /// </summary>
    public async Task PrepareAsync(CancellationToken cancellation)
    {
        firstReading = reader.ReadAsync(cancellation);
        await Task.WhenAny(firstReading, Task.Delay(PatienceAtStart, cancellation));
        if (!firstReading.IsCompletedSuccessfully)
            return;
        var reading = await firstReading;
        watch.Follow(reading.Stations);
        firstReading = Task.FromResult(reading with { Stations = null });
    }

    public async Task RunAsync(LiveService service, CancellationToken stopping)
    {
        while (true)
            await Task.Delay(await PollAsync(service, stopping), service.Options.Time, stopping);
    }

    /// <returns>How long to wait before the next poll.</returns>
    public async Task<TimeSpan> PollAsync(LiveService service, CancellationToken cancellation)
    {
        var options = service.Options;
        try
        {
            var pending = firstReading ?? reader.ReadAsync(cancellation);
            firstReading = null;
            var reading = await pending;
            ttl = TtlOf(reading, options);
            await watch.InTurnAsync(() => PublishAsync(reading, service, cancellation), cancellation);
            if (failures > 0)
                options.Logger.Warn("The feed works again.");
            failures = 0;
            return WaitOf(ttl);
        }
        catch (Exception error)
            when (error is InputException or TimeoutException or IOException or UnauthorizedAccessException)
        {
            var wait = WaitOf(Math.Min(LongestWait, Math.Max(ttl, 1) * Math.Pow(2, ++failures)));
            var age = newest is { } last
                ? $"The last good counts hold; they are {(Moment.Of(options.WallTime()) - last) / Seconds.PerMinute} min old"
                : "The feed has given no counts yet";
            options.Logger.Warn($"{error.Message} {age}. Next try in {wait.TotalSeconds:0} s.");
            return wait;
        }
    }

    private static double TtlOf(FeedReading reading, ServiceOptions options)
    {
        // A recording's ttl ran out long ago.
        if (
            options.Clock == ClockSource.Events
            && options.WallTime() - reading.LastUpdated > NodaTime.Duration.FromDays(1)
        )
        {
            return 1;
        }

        return reading.Ttl is { TotalSeconds: var stated }
            ? stated == 0
                ? TtlForZero
                : Math.Min(stated, LongestWait)
            : UsualTtl;
    }

    private TimeSpan WaitOf(double seconds) =>
        TimeSpan.FromSeconds(Math.Max(seconds, Math.Min(reader.RetryAfter?.TotalSeconds ?? 0, Seconds.PerDay)));

    private async Task PublishAsync(FeedReading reading, LiveService service, CancellationToken cancellation)
    {
        watch.Follow(reading.Stations);
        await watch.ServeAsync(service);

        var options = service.Options;
        var belief = service.Latest;
        var sender = service.Part<AckedSender>();
        var wall = Moment.Of(options.WallTime());
        var byEvents = options.Clock == ClockSource.Events;
        var stated = reading.LastUpdated ?? (byEvents ? reading.Rows.Max(row => row.LastReported) : null);
        var updated = stated is { } instant ? Moment.Of(instant) : wall;
        if (updated > (byEvents ? wall + Seconds.PerDay : wall))
            updated = byEvents ? newest ?? wall : wall;
        // One server of several may lag behind the others.
        if (updated < newest)
            return;

        var isNewer = updated != newest;
        var alertAfter = options.Alerts.MinutesOf(AlertKind.FeedStale) * Seconds.PerMinute;
        var quiet = (byEvents ? updated : wall) - belief.FeedSilentSince;
        var mustSpeak = isNewer && quiet >= (alertAfter > 0 ? Math.Min(LongestQuiet, alertAfter / 3) : LongestQuiet);
        var statuses = changes.In(reading.Rows, updated, options.City, belief, mustSpeak);

        // Only a clock may take the time over a day ahead.
        if (byEvents && updated - belief.Now >= Seconds.PerDay)
            await sender.SendAsync([Tick(updated)], cancellation);
        var answers = statuses
            .Zip(await sender.SendAsync(statuses, cancellation))
            .ToLookup(answer => answer.Second.Status == AckStatus.Rejected);
        foreach (var (status, _) in answers[false])
            changes.Acked(status);
        if (answers[true].FirstOrDefault().Second is { } refusal)
            options.Logger.Warn($"{answers[true].Count()} of the feed's counts were rejected. {refusal.Reason}");
        if (byEvents && (isNewer || statuses.Count > 0))
            await sender.SendAsync([Tick(updated)], cancellation);
        newest = updated;
    }

    private static ClockTick Tick(Moment at) => new($"gbfs-{Guid.CreateVersion7():N}", at.ToInstant());
}
