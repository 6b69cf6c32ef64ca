using System.Collections.Concurrent;
using BikeDispatch.Host.Runtime;
using MediatR;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>
/// Pushes changes to the pages. Each watcher has a loop of its own that sends the newest snapshot, so a phone with a bad signal
/// holds up neither the writer nor another phone, and builds up no backlog.
/// </summary>
internal sealed class PageUpdates(IHubContext<DispatchHub> hub, DurableDispatcher dispatcher, Views views)
    : INotificationHandler<Committed>
{
    private const string VanPush = "van";
    private const string StatePush = "state";
    private static readonly TimeSpan StateGap = TimeSpan.FromMilliseconds(250);

    /// <summary>Too short to notice, but it spares a page the thousands of plans a second of a replay.</summary>
    private static readonly TimeSpan VanGap = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<(string Connection, string Push), Watch> watches = new();

    public VanView WatchVan(HubCallerContext caller, int van)
    {
        Start(
            caller,
            VanPush,
            VanGap,
            new Subject(
                snapshot => views.Van(snapshot, van),
                change =>
                    change.Before.Vans[van] != change.After.Vans[van]
                    || MinuteOf(change.Before) != MinuteOf(change.After)
            )
        );
        return views.Van(dispatcher.Latest, van);
    }

    public StateView WatchCity(HubCallerContext caller)
    {
        Start(
            caller,
            StatePush,
            StateGap,
            new Subject(views.State, change =>
                change.Applied.Count > 0 || change.Before.JournalFailedSince != change.After.JournalFailedSince
            )
        );
        return views.State(dispatcher.Latest);
    }

    public Task Handle(Committed notification, CancellationToken cancellationToken)
    {
        foreach (var (_, watch) in watches)
        {
            if (watch.Subject.IsChangedBy(notification))
                watch.Changed.Raise();
        }
        return Task.CompletedTask;
    }

    /// <summary>For a change that no message made.</summary>
    public void PushAll()
    {
        foreach (var (_, watch) in watches)
            watch.Changed.Raise();
    }

    private static long? MinuteOf(Snapshot snapshot) => snapshot.Now?.UnixSeconds / Time.Seconds.PerMinute;

    private void Start(HubCallerContext caller, string push, TimeSpan gap, Subject subject)
    {
        var key = (caller.ConnectionId, push);
        var watch = new Watch(subject);
        if (watches.TryAdd(key, watch))
            _ = PushAsync(key, watch, gap, caller.ConnectionAborted);
        else if (watches.TryGetValue(key, out var running))
            running.Subject = subject;
    }

    private async Task PushAsync(
        (string Connection, string Push) key,
        Watch watch,
        TimeSpan gap,
        CancellationToken closed
    )
    {
        try
        {
            while (true)
            {
                await watch.Changed.WaitAsync(closed);
                await hub
                    .Clients.Client(key.Connection)
                    .SendAsync(key.Push, watch.Subject.View(dispatcher.Latest), closed);
                await Task.Delay(gap, closed);
            }
        }
        catch (OperationCanceledException)
        {
            watches.TryRemove(key, out _);
        }
    }

    private sealed record Subject(Func<Snapshot, object> View, Func<Committed, bool> IsChangedBy);

    private sealed class Watch(Subject subject)
    {
        public Subject Subject { get; set; } = subject;

        public Signal Changed { get; } = new();
    }
}
