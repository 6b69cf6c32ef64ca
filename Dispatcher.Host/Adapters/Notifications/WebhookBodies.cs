using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>What is posted to a webhook. docs/notifications.md describes both forms.</summary>
internal static class WebhookBodies
{
    private const int Version = 1;

    /// <summary>Slack cuts a long text short.</summary>
    private const int MostNoticesInSlack = 40;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static byte[] Plain(Notification notification)
    {
        var body = new
        {
            Version,
            notification.Id,
            notification.At,
            notification.City,
            Test = notification.IsTest,
            Summary = NotificationText.Summary(notification),
            Alerts = notification.Notices,
            notification.Omitted,
        };
        return JsonSerializer.SerializeToUtf8Bytes(body, Json);
    }

    /// <summary>With markup off and its three control characters escaped, no name can link or mention.</summary>
    public static byte[] Slack(Notification notification)
    {
        var lines = NotificationText
            .Lines(notification, MostNoticesInSlack)
            .Prepend(NotificationText.Summary(notification));
        var body = new Dictionary<string, object>
        {
            ["text"] = string.Join('\n', lines).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;"),
            ["mrkdwn"] = false,
            ["unfurl_links"] = false,
            ["unfurl_media"] = false,
        };
        return JsonSerializer.SerializeToUtf8Bytes(body, Json);
    }
}
