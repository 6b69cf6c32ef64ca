using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Hosting;

/// <summary>Logs what an operator would want to trace: shifts, overrides, rejections and, in detail, plans.</summary>
internal sealed partial class ActivityLog(ILogger<ActivityLog> logger, TimeProvider time)
    : INotificationHandler<BatchCommitted>
{
    /// <summary>A broken sender must not fill the disk with its rejections.</summary>
    private static readonly TimeSpan RejectionGap = TimeSpan.FromSeconds(1);

    private DateTimeOffset quietUntil;
    private int rejectedSinceLogged;

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        foreach (var message in notification.Applied)
        {
            if (message is VanEvent vanEvent && IsWorthLogging(vanEvent.Type))
                VanDid(vanEvent.Van, vanEvent.Type, vanEvent.Place, vanEvent.Id);
            else if (message is Override order)
                Overridden(order.Type, order.Van, order.Place, order.Id);
        }

        foreach (var ack in notification.Acks)
        {
            if (ack.Status == AckStatus.Rejected)
                CountRejection(ack);
            if (ack.Status != AckStatus.Applied)
                continue;
            foreach (var (van, version) in ack.Plans)
                Planned(van, version, ack.Id);
        }
        return Task.CompletedTask;
    }

    private static bool IsWorthLogging(VanEventType type) =>
        type is VanEventType.ShiftStarted or VanEventType.ShiftEnded or VanEventType.Skipped;

    private void CountRejection(Ack rejection)
    {
        rejectedSinceLogged++;
        var now = time.GetUtcNow();
        if (now < quietUntil)
            return;
        Rejected(rejection.Id, rejection.Reason, rejectedSinceLogged);
        quietUntil = now + RejectionGap;
        rejectedSinceLogged = 0;
    }

    [LoggerMessage(LogLevel.Information, "{Van}: {Type} at {Place} (message {MessageId})")]
    private partial void VanDid(string van, VanEventType type, string place, string messageId);

    [LoggerMessage(LogLevel.Information, "Override {Type}: van {Van}, place {Place} (message {MessageId})")]
    private partial void Overridden(OverrideType type, string? van, string? place, string messageId);

    [LoggerMessage(LogLevel.Warning, "Message {MessageId} was rejected: {Reason} ({Count} since the last such line)")]
    private partial void Rejected(string? messageId, string? reason, int count);

    [LoggerMessage(LogLevel.Debug, "{Van} has plan {Version} (message {MessageId})")]
    private partial void Planned(string van, long version, string? messageId);
}
