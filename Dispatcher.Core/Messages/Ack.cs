namespace BikeDispatch.Messages;

internal enum AckStatus
{
    Applied,
    Duplicate,
    Stale,
    Rejected,
}

/// <summary>The answer to a message.</summary>
/// <param name="Id">Null only if the message had no readable id.</param>
/// <param name="Plans">The version of each van's plan that the message changed.</param>
internal sealed record Ack(
    string? Id,
    AckStatus Status,
    IReadOnlyDictionary<string, long> Plans,
    string? Reason = null
);
