using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Feed.Links;

/// <summary>Hands the messages to a dispatcher by method call.</summary>
internal sealed class InProcessLink(Dispatcher dispatcher) : IDispatcherLink
{
    public void Report(StationStatus status) => Send(status);

    public IReadOnlyList<Plan> Send(Message message)
    {
        var outcome = dispatcher.Apply(message);
        return outcome.Status == AckStatus.Applied
            ? outcome.Plans
            : throw new InvalidOperationException($"The dispatcher found {message} {outcome.Status}. {outcome.Reason}");
    }
}
