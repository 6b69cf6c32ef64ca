using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Adapters.Demo;

/// <summary>Tells the demo's simulated world what people did: the taps of a van driven by hand, and overrides.</summary>
internal sealed class DemoBridge(ServiceOptions options) : INotificationHandler<Committed>
{
    public Task Handle(Committed notification, CancellationToken cancellationToken)
    {
        if (options.Demo is not { } demo)
            return Task.CompletedTask;
        foreach (var message in notification.Applied)
        {
            if (message is Override)
                demo.Nudge();
            else if (message is VanEvent tap && options.City.TryFindVan(tap.Van, out var van) && demo.IsByHand(van))
                demo.Post(new Tap(van, tap.Type, notification.After.Vans[van].State));
        }
        return Task.CompletedTask;
    }
}
