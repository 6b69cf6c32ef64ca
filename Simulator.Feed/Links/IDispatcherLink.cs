using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Feed.Links;

/// <summary>The simulated world's only way to the dispatcher: by method call, or over MQTT.</summary>
internal interface IDispatcherLink
{
    /// <summary>Sends a status, which changes no plan, so its ack need not be awaited yet.</summary>
    void Report(StationStatus status);

    /// <summary>
    /// Sends any other message alone: after all earlier acks, and then waits for its own and for the plans that it
    /// names.
    /// </summary>
    IReadOnlyList<Plan> Send(Message message);
}
