using System.Collections.Concurrent;
using BikeDispatch.Host.Adapters.Web.Views;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Refitting;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Plans;
using BikeDispatch.Time;
using MediatR;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>
/// Pushes changes to the pages over SignalR. A commit only wakes each subscription's own loop, which then sends the
/// newest snapshot. So a phone with a bad signal holds up neither the writer nor another phone, and has no backlog.
/// </summary>
internal sealed class PageUpdates(
    IHubContext<DispatchHub> hub,
    RunningCity city,
    CityViews cityViews,
    VanViews vanViews
) : INotificationHandler<BatchCommitted>, INotificationHandler<RefitReport>
{
    // The names of the pushes, as the pages know them.
    private const string VanPush = "van";
    private const string StatePush = "state";

    private static readonly TimeSpan PauseAfterState = TimeSpan.FromMilliseconds(250);

    /// <summary>Too short to notice, but it spares a page the thousands of plans a second of a replay.</summary>
    private static readonly TimeSpan PauseAfterVan = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<(string Connection, string Push), Subscription> subscriptions = new();

    /// <returns>The van as it is now, or null if the city has no such van.</returns>
    public VanView? WatchVan(HubCallerContext caller, string vanId)
    {
        if (!city.Latest.City.TryFindVan(vanId, out _))
            return null;
        Subscribe(caller, VanPush, vanId);
        return ViewOfVan(vanId);
    }

    public StateView WatchCity(HubCallerContext caller)
    {
        Subscribe(caller, StatePush, vanId: null);
        return cityViews.State(city.Latest);
    }

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        foreach (var (_, subscription) in subscriptions)
        {
            var vanId = subscription.VanId;
            if (vanId is null ? ChangesState(notification) : ChangesVan(notification, vanId))
                subscription.Changed.Raise();
        }
        return Task.CompletedTask;
    }

    public Task Handle(RefitReport notification, CancellationToken cancellationToken)
    {
        PushAll();
        return Task.CompletedTask;
    }

    /// <summary>For a change that no message made.</summary>
    public void PushAll()
    {
        foreach (var (_, subscription) in subscriptions)
            subscription.Changed.Raise();
    }

    private static bool ChangesState(BatchCommitted commit) =>
        commit.CityChanged || commit.Applied.Count > 0 || commit.Before.Failures != commit.After.Failures;

    /// <summary>A new minute counts too, because a van's view carries the dispatcher's time.</summary>
    private static bool ChangesVan(BatchCommitted commit, string vanId)
    {
        if (commit.CityChanged || MinuteOf(commit.Before) != MinuteOf(commit.After))
            return true;
        if (!commit.After.City.TryFindVan(vanId, out var van))
            return false;

        // These are records, so a new plan, report or order makes them differ.
        var seen = commit.After.Van(van);
        return commit.Before.Van(van) != seen
            || (
                seen.Plan.FirstStop is { Place.IsDepot: false } next
                && BikesAt(commit.Before, next) != BikesAt(commit.After, next)
            );
    }

    private static int BikesAt(Snapshot snapshot, Stop stop) => snapshot.Stations.Bikes[stop.Place.Index];

    private static long? MinuteOf(Snapshot snapshot) => snapshot.Now?.UnixSeconds / Seconds.PerMinute;

    private VanView? ViewOfVan(string vanId)
    {
        var snapshot = city.Latest;
        return snapshot.City.TryFindVan(vanId, out var van) ? vanViews.Van(snapshot, van) : null;
    }

    /// <summary>A connection has one subscription of each kind. Watching another van only changes its van.</summary>
    private void Subscribe(HubCallerContext caller, string push, string? vanId)
    {
        var added = new Subscription { VanId = vanId };
        var subscription = subscriptions.GetOrAdd((caller.ConnectionId, push), added);
        subscription.VanId = vanId;
        if (subscription == added)
            _ = PushUntilClosedAsync(caller, push, subscription);
    }

    private async Task PushUntilClosedAsync(HubCallerContext caller, string push, Subscription subscription)
    {
        var connectionId = caller.ConnectionId;
        var closed = caller.ConnectionAborted;
        try
        {
            while (true)
            {
                await subscription.Changed.WaitAsync(closed);
                object? view = subscription.VanId is { } vanId ? ViewOfVan(vanId) : cityViews.State(city.Latest);
                if (view is not null)
                {
                    await hub.Clients.Client(connectionId).SendAsync(push, view, closed);
                }
                else if (!subscriptions.ContainsKey((connectionId, StatePush)))
                {
                    // The van has left the city. Its phone must not keep the old route, and learns why on connecting.
                    caller.Abort();
                }
                await Task.Delay(push == VanPush ? PauseAfterVan : PauseAfterState, closed);
            }
        }
        catch (OperationCanceledException)
        {
            subscriptions.TryRemove((connectionId, push), out _);
        }
    }

    private sealed class Subscription
    {
        /// <summary>Null for the whole city. It is an id, because a van's index changes with the city.</summary>
        public string? VanId { get; set; }

        public WakeUpSignal Changed { get; } = new();
    }
}
