using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>A notification in words, for people. No name can start a new line.</summary>
internal static class NotificationText
{
    private const int MostKindsInSummary = 3;

    /// <summary>Such as "BikeDispatch, Borgo: 2 raised (feedStale, brokerDown), 1 ended (journalFailed)".</summary>
    public static string Summary(Notification notification)
    {
        if (notification.IsTest)
            return "BikeDispatch: a test of the notifications";
        var counts = notification
            .Notices.GroupBy(notice => notice.State)
            .OrderBy(group => group.Key)
            .Select(group => $"{group.Count()} {WordFor(group.Key)} ({KindsOf(group)})");
        return Spelling.OnOneLine($"BikeDispatch, {notification.City}: {string.Join(", ", counts)}");
    }

    public static IEnumerable<string> Lines(Notification notification, int mostNotices = int.MaxValue)
    {
        foreach (var notice in notification.Notices.Take(mostNotices))
            yield return Spelling.OnOneLine(LineOf(notice));
        if (notification.Notices.Count > mostNotices)
            yield return $"And {notification.Notices.Count - mostNotices} more. The console shows those that stand.";
        if (notification.Omitted > 0)
            yield return $"Left out: {notification.Omitted} more that began and ended while messages were waiting.";
    }

    private static string WordFor(NoticeState state) => state == NoticeState.Raised ? "raised" : "ended";

    private static string KindsOf(IEnumerable<Notice> notices)
    {
        var kinds = notices.Select(notice => notice.Kind).Distinct().ToList();
        var shown = string.Join(", ", kinds.Take(MostKindsInSummary));
        return kinds.Count > MostKindsInSummary ? $"{shown} and others" : shown;
    }

    private static string LineOf(Notice notice) =>
        notice.State == NoticeState.Raised
            ? $"RAISED {notice.Kind}, since {notice.Since:yyyy-MM-dd HH:mm zzz}: {notice.Text}"
            : $"ENDED {notice.Kind}, at {notice.At:yyyy-MM-dd HH:mm zzz}. It was: {notice.Text}";
}
