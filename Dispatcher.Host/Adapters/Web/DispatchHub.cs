using System.Text.Json.Nodes;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Adapters.Web.Views;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Messages;
using MediatR;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Web;

internal sealed record DemoChange(bool? Paused, double? Speed);

/// <summary>What the pages can call. What they are sent comes from <see cref="PageUpdates"/>.</summary>
/// <param name="demo">Null unless the service runs the demo.</param>
internal sealed class DispatchHub(PageUpdates updates, ISender sender, RunningCity city, DemoControls? demo = null)
    : Hub
{
    /// <summary>Pushes <c>van</c> from now on. A connection watches one van at a time.</summary>
    [HubPolicy(AccessPolicies.WatchVan)]
    public VanView WatchVan(string vanId) => updates.WatchVan(Context, vanId ?? "") ?? throw UnknownVan(vanId);

    /// <summary>Pushes <c>state</c> from now on.</summary>
    [HubPolicy(AccessPolicies.WatchCity)]
    public StateView WatchCity() => updates.WatchCity(Context);

    [HubPolicy(AccessPolicies.ReportForVan)]
    public Task<Ack> SendVanEvent(string vanId, JsonObject? vanEvent)
    {
        // A van has one driver, so a tap sends the simulated one away.
        if (demo is not null && city.Latest.City.TryFindVan(vanId ?? "", out var van) && !demo.IsByHand(van))
            TakeOver(vanId!, byHand: true);
        return SendAsync(new Topic(TopicKind.VanEvents, vanId ?? ""), vanEvent);
    }

    [HubPolicy(AccessPolicies.ReportForVan)]
    public Task<Ack> SendPosition(string vanId, JsonObject? position) =>
        SendAsync(new Topic(TopicKind.Position, vanId ?? ""), position);

    public Task<Ack> SendOverride(JsonObject? change) => SendAsync(new Topic(TopicKind.Overrides), change);

    public void SetDemo(DemoChange? change)
    {
        if (change?.Speed is < DemoControls.Slowest or > DemoControls.Fastest)
        {
            throw new HubException(
                $"The speed is out of range. Give one from {DemoControls.Slowest} to {DemoControls.Fastest}."
            );
        }
        RequireDemo().Set(change?.Paused, change?.Speed);
        updates.PushAll();
    }

    public void TakeOver(string vanId, bool byHand)
    {
        var controls = RequireDemo();
        if (!city.Latest.City.TryFindVan(vanId ?? "", out var van))
            throw UnknownVan(vanId);
        controls.SetByHand(van, byHand);
        updates.PushAll();
    }

    private static HubException UnknownVan(string? vanId) =>
        new($"Van \"{vanId}\" is unknown. Choose one from /api/city.");

    private DemoControls RequireDemo() => demo ?? throw new HubException("This works only in `bikedispatch demo`.");

    /// <summary>The request goes to <see cref="PageMessageHandler"/>.</summary>
    private async Task<Ack> SendAsync(Topic topic, JsonObject? payload)
    {
        try
        {
            return await sender.Send(new SendPageMessage(topic, payload ?? []), Context.ConnectionAborted);
        }
        catch (TimeoutException)
        {
            throw new HubException("The dispatcher did not answer. Send it again with the same id.");
        }
    }
}
