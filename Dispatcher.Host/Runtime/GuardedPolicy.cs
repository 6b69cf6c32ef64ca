using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Policies;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// Runs the policy on a thread of its own, and gives up on it if it throws or overruns. A thread cannot be stopped, so
/// no other is started until the one that overran has ended.
/// </summary>
internal sealed class GuardedPolicy(PolicyFactory newPolicy, DispatchOptions options, TimeProvider time) : IPolicy
{
    /// <summary>A policy that is always too slow must not hold up every message in turn.</summary>
    private static readonly TimeSpan RestAfterOverrun = TimeSpan.FromMinutes(1);

    private IPolicy? policy;
    private (Thread Thread, long GivenUpAt)? overrun;
    private (PolicyFault Kind, string Detail)? fault;

    private bool IsResting =>
        overrun is { } last && (last.Thread.IsAlive || time.GetElapsedTime(last.GivenUpAt) < RestAfterOverrun);

    /// <summary>What went wrong since this was last asked, if anything.</summary>
    public (PolicyFault Kind, string Detail)? TakeFault()
    {
        var taken = fault;
        fault = null;
        return taken;
    }

    /// <exception cref="PolicyFailedException">The fallback must plan this epoch.</exception>
    public void Replan(Epoch epoch)
    {
        if (IsResting)
            throw GiveUp(PolicyFault.Overran, "is still resting after an overrun.");

        overrun = null;
        policy ??= newPolicy();
        var running = policy;
        Exception? error = null;
        var thread = new Thread(() => error = ErrorOf(running, epoch)) { IsBackground = true, Name = "policy" };
        thread.Start();
        if (!thread.Join(options.PolicyTimeLimit))
        {
            overrun = (thread, time.GetTimestamp());
            throw GiveUp(PolicyFault.Overran, $"took more than {options.PolicyTimeLimit.TotalSeconds} seconds.");
        }
        if (error is not null)
            throw GiveUp(PolicyFault.Threw, $"failed: {error}");
    }

    private static Exception? ErrorOf(IPolicy policy, Epoch epoch)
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

    private PolicyFailedException GiveUp(PolicyFault kind, string detail)
    {
        // The instance's scratch space may be half written.
        policy = null;
        fault = (kind, detail);
        return new PolicyFailedException();
    }
}
