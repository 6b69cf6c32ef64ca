using System.Diagnostics;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Links;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>Tells the dispatcher what a real operator would see, and passes the plans that come back to the vans.</summary>
internal sealed class MessageSender(City city, IDispatcherLink link, RunFigures figures, Action<Plan> deliver)
{
    private readonly string run = Guid.NewGuid().ToString("N")[^16..];
    private long sent;
    private int vansOnDuty;

    public void Reset(Moment now) => Send(new Reset(NextId(), now.ToInstant()), isDecision: false);

    public void Clock(Moment now) => Send(new ClockTick(NextId(), now.ToInstant()), isDecision: vansOnDuty > 0);

    public void Status(Moment now, int station, int bikes, int? freeStands, int broken, StatusCause cause) =>
        link.Report(
            new StationStatus(NextId(), now.ToInstant(), city.IdOf(station), bikes, freeStands, cause)
            {
                Broken = broken,
            }
        );

    public void VanEvent(Moment now, Van van, VanEventType type, int place, int load, int broken)
    {
        vansOnDuty +=
            type == VanEventType.ShiftStarted ? 1
            : type == VanEventType.ShiftEnded ? -1
            : 0;
        Send(
            new VanEvent(NextId(), now.ToInstant(), van.Id, type, city.IdOf(place), load) { Broken = broken },
            isDecision: type is VanEventType.ShiftStarted or VanEventType.Arrived or VanEventType.Finished
        );
    }

    private string NextId() => $"{run}-{++sent}";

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
