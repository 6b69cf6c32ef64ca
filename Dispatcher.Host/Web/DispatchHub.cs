using System.Text.Json.Nodes;
using BikeDispatch.Host.Live;
using BikeDispatch.Messages;
using MediatR;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Web;

internal sealed class DispatchHub(Watchers watchers, ISender sender, ServiceOptions options) : Hub
{
    /// <summary>Pushes <c>van</c> from now on. A connection watches one van at a time.</summary>
    public VanView WatchVan(string vanId) => watchers.WatchVan(Context, Find(vanId));

    /// <summary>Pushes <c>state</c> from now on.</summary>
    public StateView WatchCity() => watchers.WatchCity(Context);

    public async Task<Ack> SendVanEvent(string vanId, JsonObject? vanEvent)
    {
        try
        {
            return await sender.Send(new SendVanEvent(vanId ?? "", vanEvent ?? []), Context.ConnectionAborted);
        }
        catch (TimeoutException)
        {
            throw new HubException("The dispatcher did not answer. Send the event again with the same id.");
        }
    }

    private int Find(string? vanId) =>
        options.City.TryFindVan(vanId ?? "", out var van)
            ? van
            : throw new HubException($"Van \"{vanId}\" is unknown. Choose one from /api/city.");
}
