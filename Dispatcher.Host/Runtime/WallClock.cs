using BikeDispatch.Cities;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using MediatR;
using NodaTime;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// Posts the <c>clock</c> messages that make the dispatcher replan every van. A status alone changes no plan, so a
/// clock message goes each minute, and soon after a station runs out or the city changes.
/// </summary>
/// <remarks>It runs only with <c>--clock wall</c>. Otherwise the sender of the messages sends the clock too.</remarks>
internal sealed class WallClock(RunningCity city, TimeProvider time)
    : BackgroundService,
        INotificationHandler<BatchCommitted>
{
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    /// <summary>A feed that empties many stations at once should not cost a replanning for each.</summary>
    private static readonly TimeSpan ShortestGap = TimeSpan.FromSeconds(2);

    private readonly WakeUpSignal due = new();

    public static Delivery Tick(Instant now, City city) =>
        Delivery.Of(new ClockTick($"clock-{Guid.CreateVersion7():N}", now), city.Calendar.Zone);

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        if (notification.CityChanged || NeedsReplanning(notification.Before.Stations, notification.After.Stations))
            due.Raise();
        return Task.CompletedTask;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var timer = time.CreateTimer(_ => due.Raise(), state: null, Period, Period);
        while (true)
        {
            var gap = Task.Delay(ShortestGap, time, stoppingToken);
            city.Post(Tick(time.GetInstant(), city.Latest.City));
            await gap;
            await due.WaitAsync(stoppingToken);
        }
    }

    private static bool NeedsReplanning(StationsSnapshot before, StationsSnapshot after) =>
        AnyRanOut(before.Bikes, after.Bikes)
        || AnyRanOut(before.FreeStands, after.FreeStands)
        || !before.OutOfService.SequenceEqual(after.OutOfService);

    private static bool AnyRanOut(IReadOnlyList<int> before, IReadOnlyList<int> after) =>
        before.Zip(after).Any(count => count.First > 0 && count.Second == 0);
}
