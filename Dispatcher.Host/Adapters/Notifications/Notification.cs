namespace BikeDispatch.Host.Adapters.Notifications;

internal enum NoticeState
{
    Raised,
    Ended,
}

/// <summary>That one alert began or ended. Its JSON is both published and stored.</summary>
/// <param name="Kind">As text, so that another release can read what this one stored.</param>
/// <param name="At">When the service saw the change, by the machine's clock.</param>
internal sealed record Notice(
    NoticeState State,
    string Key,
    string Kind,
    string? Subject,
    string Text,
    DateTimeOffset Since,
    DateTimeOffset At
);

/// <summary>One message, with a group of notices, oldest first.</summary>
/// <param name="Id">The same in every attempt, so that a receiver can drop a second copy.</param>
/// <param name="City">Null in a test, which needs no city.</param>
/// <param name="Omitted">Alerts that began and ended while too many notices were waiting.</param>
internal sealed record Notification(
    string Id,
    DateTimeOffset At,
    string? City,
    IReadOnlyList<Notice> Notices,
    int Omitted = 0,
    bool IsTest = false
)
{
    public static string NewId() => $"{Guid.NewGuid():N}";

    public static Notification Test(DateTimeOffset now)
    {
        const string Text = "This is a test. Alerts will arrive in the same way.";
        var notice = new Notice(NoticeState.Raised, Key: "test", Kind: "test", Subject: null, Text, now, now);
        return new Notification(NewId(), now, City: null, [notice], IsTest: true);
    }
}
