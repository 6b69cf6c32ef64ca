using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Adapters.Demo;

/// <summary>
/// Tells the demo's simulated world what people did: the taps of a van driven by hand, and overrides.
/// </summary>
internal sealed class DemoBridge(DemoControls demo) : INotificationHandler<BatchCommitted>
{
    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        var snapshot = notification.After;
        foreach (var message in notification.Applied)
        {
            if (message is Override)
                demo.NotePlansChanged();
            else if (message is VanEvent tap && snapshot.City.TryFindVan(tap.Van, out var van) && demo.IsByHand(van))
                demo.Post(new Tap(van, tap.Type, snapshot.Van(van).State.Report));
        }
        return Task.CompletedTask;
    }
}
