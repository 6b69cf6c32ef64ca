using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Feed.Links;

/// <summary>Shows each message to a recorder on its way to the dispatcher.</summary>
internal sealed class RecordingLink(IDispatcherLink link, Action<Message> record) : IDispatcherLink
{
    public void Report(StationStatus status)
    {
        record(status);
        link.Report(status);
    }

    public IReadOnlyList<Plan> Send(Message message)
    {
        record(message);
        return link.Send(message);
    }
}
