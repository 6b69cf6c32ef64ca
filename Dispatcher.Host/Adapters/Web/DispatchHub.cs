using System.Text.Json.Nodes;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Messages;
using MediatR;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Web;

internal sealed record DemoChange(bool? Paused, double? Speed);

internal sealed class DispatchHub(PageUpdates watchers, ISender sender, ServiceOptions options) : Hub
{
    /// <summary>Pushes <c>van</c> from now on. A connection watches one van at a time.</summary>
    [HubPolicy(AccessPolicies.WatchVan)]
    public VanView WatchVan(string vanId) => watchers.WatchVan(Context, Find(vanId));

    /// <summary>Pushes <c>state</c> from now on.</summary>
    [HubPolicy(AccessPolicies.WatchCity)]
    public StateView WatchCity() => watchers.WatchCity(Context);

    [HubPolicy(AccessPolicies.ReportForVan)]
    public Task<Ack> SendVanEvent(string vanId, JsonObject? vanEvent)
    {
        // A van has one driver, so a tap sends the simulated one away.
        if (options.Demo is { } demo && options.City.TryFindVan(vanId ?? "", out var van) && !demo.IsByHand(van))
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

        Demo().Set(change?.Paused, change?.Speed);
        watchers.PushAll();
    }

    public void TakeOver(string vanId, bool byHand)
    {
        Demo().TakeOver(Find(vanId), byHand);
        watchers.PushAll();
    }

    private DemoControls Demo() => options.Demo ?? throw new HubException("This works only in `bikedispatch demo`.");

    private async Task<Ack> SendAsync(Topic topic, JsonObject? payload)
    {
        try
        {
            return await sender.Send(new SendMessage(topic, payload ?? []), Context.ConnectionAborted);
        }
        catch (TimeoutException)
        {
            throw new HubException("The dispatcher did not answer. Send it again with the same id.");
        }
    }

    private int Find(string? vanId) =>
        options.City.TryFindVan(vanId ?? "", out var van)
            ? van
            : throw new HubException($"Van \"{vanId}\" is unknown. Choose one from /api/city.");
}
