using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime;

internal enum PolicyFault
{
    Threw,
    Overran,
}

/// <summary>A run of failures of the policy, none long after the one before.</summary>
internal sealed record PolicyTrouble(PolicyFault Fault, Moment Since, Moment Last)
{
    public bool LastsAt(Moment now) => now >= Last && now - Last < 15 * Seconds.PerMinute;
}

/// <summary>
/// Runs the policy on a thread of its own, and gives up on it if it throws or overruns. A thread cannot be stopped, so no other
/// is started until the one that overran has ended.
/// </summary>
internal sealed class GuardedPolicy(ServiceOptions options) : IPolicy
{
    /// <summary>A policy that is always too slow must not hold up every message in turn.</summary>
    private static readonly TimeSpan RestAfterOverrun = TimeSpan.FromMinutes(1);

    private readonly PolicyFactory newPolicy = options.Policy.Prepare(options.Forecast);
    private IPolicy? policy;
    private (Thread Thread, long GivenUpAt)? overrun;
    private PolicyFault? fault;

    public PolicyTrouble? Trouble { get; private set; }

    /// <summary>What went wrong since this was last asked, if anything.</summary>
    public PolicyFault? TakeFault()
    {
        var taken = fault;
        fault = null;
        return taken;
    }

    public void Replan(Epoch epoch)
    {
        if (
            overrun is var (late, givenUpAt)
            && (late.IsAlive || options.Time.GetElapsedTime(givenUpAt) < RestAfterOverrun)
        )
        {
            throw Failure(PolicyFault.Overran, epoch.Now, "is still resting after an overrun.");
        }

        overrun = null;

        var running = policy ??= newPolicy();
        Exception? error = null;
        var thread = new Thread(() => error = Try(running, epoch)) { IsBackground = true, Name = "policy" };
        thread.Start();
        if (!thread.Join(options.PolicyTimeLimit))
        {
            overrun = (thread, options.Time.GetTimestamp());
            throw Failure(
                PolicyFault.Overran,
                epoch.Now,
                $"took more than {options.PolicyTimeLimit.TotalSeconds} seconds."
            );
        }
        if (error is not null)
            throw Failure(PolicyFault.Threw, epoch.Now, $"failed: {error}");
    }

    private static Exception? Try(IPolicy policy, Epoch epoch)
    {
        try
        {
            policy.Replan(epoch);
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    private PolicyFailedException Failure(PolicyFault kind, Moment now, string detail)
    {
        var ongoing = Trouble?.LastsAt(now) == true ? Trouble : null;
        if (ongoing?.Fault != kind)
        {
            options.Logger.Warn(
                $"Routes come from the greedy rule for now, because the policy {options.Policy.Name} {detail}"
            );
        }
        // The instance's scratch space may be half written.
        policy = null;
        fault = kind;
        Trouble = new PolicyTrouble(kind, ongoing?.Since ?? now, now);
        return new PolicyFailedException();
    }
}
