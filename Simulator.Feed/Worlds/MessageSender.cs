using System.Diagnostics;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Links;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>Tells the dispatcher what a real operator would see, and passes the plans that come back on.</summary>
internal sealed class MessageSender(City city, IDispatcherLink link, RunFigures figures, Action<Plan> deliver)
{
    private readonly string runId = Guid.NewGuid().ToString("N")[^16..];
    private long sent;
    private int vansOnDuty;

    public void Reset(Moment now) => Send(new Reset(NextId(), now.ToInstant()), isDecision: false);

    public void Clock(Moment now) => Send(new ClockTick(NextId(), now.ToInstant()), isDecision: vansOnDuty > 0);

    public void Status(Moment now, Place place, StationCount count, StatusCause cause) =>
        link.Report(
            new StationStatus(NextId(), now.ToInstant(), city.IdOf(place), count.Bikes, count.FreeStands, cause)
            {
                Broken = count.Broken,
            }
        );

    public void VanEvent(Moment now, Van van, VanEventType type, Place place, Cargo cargo)
    {
        if (type == VanEventType.ShiftStarted)
            vansOnDuty++;
        if (type == VanEventType.ShiftEnded)
            vansOnDuty--;
        var isDecision = type is VanEventType.ShiftStarted or VanEventType.Arrived or VanEventType.Finished;
        Send(new VanEvent(NextId(), now.ToInstant(), van.Id, type, city.IdOf(place), cargo), isDecision);
    }

    private string NextId()
    {
        sent++;
        return $"{runId}-{sent}";
    }

    /// <param name="isDecision">Whether the answer's time counts in the figures.</param>
    private void Send(Message message, bool isDecision)
    {
        var started = Stopwatch.GetTimestamp();
        var plans = link.Send(message);
        if (isDecision)
            figures.DecisionMs.Add((float)Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        for (var i = 0; i < plans.Count; i++)
            deliver(plans[i]);
    }
}
