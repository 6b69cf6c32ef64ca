using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Runtime.State;

/// <summary>
/// The writer has put a batch of messages, or a change of city, on the disk. Its plans and acks may now be sent out.
/// If the disk refused it, there are no acks, and the snapshot after it has <see cref="Failures.JournalSince"/> set.
/// </summary>
internal sealed record BatchCommitted(Snapshot Before, Snapshot After) : INotification
{
    /// <summary>One for each message of the batch.</summary>
    public IReadOnlyList<Ack> Acks { get; init; } = [];

    /// <summary>The messages that took effect.</summary>
    public IReadOnlyList<Message> Applied { get; init; } = [];

    /// <summary>How long it took to apply and commit.</summary>
    public TimeSpan Took { get; init; }

    public bool CityChanged => !ReferenceEquals(Before.Served, After.Served);
}
