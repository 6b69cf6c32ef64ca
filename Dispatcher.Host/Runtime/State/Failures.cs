using System.Collections.Immutable;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.State;

/// <summary>How the policy failed. The names are stored in the journal.</summary>
internal enum PolicyFault
{
    Threw,
    Overran,
}

/// <summary>Failures of one kind, none long after the one before. It is over once none has come for a while.</summary>
internal sealed record FailureRun(Moment Since, Moment Last)
{
    private const int OverAfterSeconds = 15 * Seconds.PerMinute;

    /// <summary>The run that a new failure continues, or starts.</summary>
    public static FailureRun After(FailureRun? earlier, Moment now) =>
        earlier is not null && earlier.LastsAt(now) ? earlier with { Last = now } : new FailureRun(now, now);

    public bool LastsAt(Moment now) => now >= Last && now - Last < OverAfterSeconds;
}

internal sealed record PolicyFailure(PolicyFault Fault, FailureRun Run);

/// <summary>What has gone wrong inside the service. Each becomes an alert.</summary>
internal sealed record Failures
{
    public static readonly Failures None = new();

    /// <summary>Set while the journal cannot be written, and so nothing changes.</summary>
    public Moment? JournalSince { get; init; }

    /// <summary>The policy gave no answer, and the greedy rule planned in its place.</summary>
    public PolicyFailure? Policy { get; init; }

    /// <summary>The dispatcher threw on messages, which were rejected.</summary>
    public FailureRun? Messages { get; init; }

    /// <summary>Whether the last <c>clock</c> message failed, or failed for every van on duty.</summary>
    public bool LastClock { get; init; }

    /// <summary>By van id: the dispatcher threw while planning for that van, which was left without a route.</summary>
    public ImmutableDictionary<string, FailureRun> Vans { get; init; } = [];
}
