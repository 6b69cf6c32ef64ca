using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime;

/// <summary>Notes what goes wrong inside the service, and logs each run of failures once, at its start.</summary>
internal sealed class FailureTracker(string policyName, ILogger log)
{
    public Failures Current { get; private set; } = Failures.None;

    public void JournalFailed(Exception error, Moment now)
    {
        if (Current.JournalSince is not null)
            return;
        log.Warn($"The journal cannot be written, so nothing is acked until it can. {error.Message}");
        Current = Current with { JournalSince = now };
    }

    public void JournalWritten()
    {
        if (Current.JournalSince is null)
            return;
        log.Warn("The journal can be written again.");
        Current = Current with { JournalSince = null };
    }

    public void PolicyFailed(PolicyFault fault, string detail, Moment now)
    {
        var earlier = Current.Policy;
        if (earlier is null || !earlier.Run.LastsAt(now) || earlier.Fault != fault)
            log.Warn($"Routes come from the greedy rule for now, because the policy {policyName} {detail}");
        Current = Current with { Policy = new PolicyFailure(fault, FailureRun.After(earlier?.Run, now)) };
    }

    public void PlanningFailed(string vanId, Exception error, Moment now)
    {
        var earlier = Current.Vans.GetValueOrDefault(vanId);
        if (earlier is null || !earlier.LastsAt(now))
            log.Warn($"{vanId} is left without a route, because the dispatcher failed: {error}");
        Current = Current with { Vans = Current.Vans.SetItem(vanId, FailureRun.After(earlier, now)) };
    }

    public void MessageFailed(Message message, string topic, Exception error, Moment now)
    {
        log.Warn($"A message on {topic} was rejected because the dispatcher failed: {error}");
        Current = Current with
        {
            Messages = FailureRun.After(Current.Messages, now),
            LastClock = Current.LastClock || message is ClockTick,
        };
    }

    public void ClockApplied(int vansFailed, int vansOnDuty)
    {
        var everyVanFailed = vansFailed > 0 && vansFailed >= vansOnDuty;
        if (Current.LastClock != everyVanFailed)
            Current = Current with { LastClock = everyVanFailed };
    }
}
