using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Runtime;

/// <summary>Turns the passing of real time into <c>clock</c> messages, which are journalled like any other.</summary>
internal sealed class WallClock(Inbox inbox, ServiceOptions options) : INotificationHandler<Committed>
{
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    /// <summary>A feed that empties many stations at once should not cost a replanning for each.</summary>
    private static readonly TimeSpan ShortestGap = TimeSpan.FromSeconds(2);

    private readonly Signal due = new();

    public Task Handle(Committed notification, CancellationToken cancellationToken)
    {
        var (before, after, _) = notification;
        if (
            RanOut(before.Bikes, after.Bikes)
            || RanOut(before.FreeStands, after.FreeStands)
            || !before.OutOfService.SequenceEqual(after.OutOfService)
        )
        {
            due.Raise();
        }

        return Task.CompletedTask;
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        await using var timer = options.Time.CreateTimer(_ => due.Raise(), null, Period, Period);
        while (true)
        {
            var gap = Task.Delay(ShortestGap, options.Time, stopping);
            var tick = new ClockTick($"clock-{Guid.CreateVersion7():N}", options.WallTime());
            await inbox.PostAsync(Delivery.Of(tick, options.City.Calendar.Zone), stopping);
            await gap;
            await due.WaitAsync(stopping);
        }
    }

    private static bool RanOut(IReadOnlyList<int> before, IReadOnlyList<int> after) =>
        before.Zip(after).Any(count => count is (> 0, 0));
}
