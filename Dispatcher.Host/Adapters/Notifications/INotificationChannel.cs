namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>One receiver of notifications: a webhook, or one e-mail address.</summary>
internal interface INotificationChannel
{
    /// <summary>How long one attempt may take.</summary>
    static readonly TimeSpan Timeout = TimeSpan.FromSeconds(30);

    /// <summary>For logs and alerts, so it holds no secret. What was sent is kept under this name.</summary>
    string Name { get; }

    /// <returns>Null if the receiver took the message.</returns>
    Task<SendFailure?> SendAsync(Notification notification, CancellationToken cancellation);

    /// <summary>Never throws, because no fault of a channel may end the service.</summary>
    async Task<SendFailure?> TrySendAsync(Notification notification, CancellationToken cancellation)
    {
        try
        {
            return await SendAsync(notification, cancellation);
        }
        catch (Exception error)
        {
            // The error's own words could hold a secret.
            return new SendFailure($"The attempt ended with {error.GetType().Name}. Check the address.");
        }
    }
}

/// <param name="Reason">The cause and the fix, without any secret.</param>
/// <param name="RetryAfter">How long the receiver asked us to wait, if it did.</param>
internal sealed record SendFailure(string Reason, TimeSpan? RetryAfter = null)
{
    public static readonly SendFailure TimedOut = new(
        $"No answer came within {INotificationChannel.Timeout.TotalSeconds} s. Check the address and the firewall."
    );
}
