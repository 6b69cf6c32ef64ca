using MediatR;

namespace BikeDispatch.Host.Runtime.Refitting;

/// <summary>The names are published.</summary>
internal enum RefitOutcome
{
    TooFewDays,
    Taken,
    Kept,
    Failed,
}

/// <summary>What a nightly refit did.</summary>
/// <param name="Text">The same in words, with the reason.</param>
internal sealed record RefitReport(DateTimeOffset At, RefitOutcome Outcome, string Text) : INotification;
