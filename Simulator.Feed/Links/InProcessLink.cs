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
        if (outcome.Status != AckStatus.Applied)
            throw new InvalidOperationException($"The dispatcher found {message} {outcome.Status}. {outcome.Reason}");
        // A van that was left without a route would spoil the figures in silence.
        if (outcome.Failures is [var failure, ..])
            throw new InvalidOperationException($"Planning failed on {message}.", failure.Error);
        return outcome.Plans;
    }
}
