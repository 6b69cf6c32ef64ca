using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Notifications;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.CityData;
using BikeDispatch.Tests.Host.Runtime;
using BikeDispatch.Tests.Host.Runtime.Kills;
using Dapper;
using MailKit.Security;
using MimeKit;

namespace BikeDispatch.Tests.Host.Adapters.Notifications;

public class NotifierTests
{
    [Fact]
    public async Task A_fault_and_its_end_are_sent_and_empty_stations_are_not()
    {
        await using var hook = await WebhookReceiver.StartAsync();
        await using var service = await StartAsync(Plain(hook));
        await service.TellAsync(TestMessages.Status("01:00", "A", 0), TestMessages.Clock("03:30"));
        await hook.WaitForAsync(messages: 1);
        await service.TellAsync(TestMessages.Status("03:31", "B", 4));
        await hook.WaitForAsync(messages: 2);

        Assert.Equal("stationEmpty/A", (await service.JsonAsync("/api/state"))["alerts"].Brief("key"));
        Assert.Equal("raised feedStale | ended feedStale", hook.Told);
        var first = hook.Taken.First();
        Assert.Equal(
            ["version", "id", "at", "city", "test", "summary", "alerts", "omitted"],
            first.AsObject().Select(field => field.Key)
        );
        Assert.Equal(1, (int)first["version"]!);
        Assert.Equal($"BikeDispatch, {service.Latest.City.Name}: 1 raised (feedStale)", $"{first["summary"]}");
        Assert.Equal("feedStale 01:00", first["alerts"].Brief("kind", "since"));
    }

    [Fact]
    public async Task A_channel_that_hangs_or_fails_holds_up_no_other_and_is_reported_there()
    {
        await using var hanging = await WebhookReceiver.StartAsync();
        await using var failing = await WebhookReceiver.StartAsync();
        await using var mail = new MailReceiver();
        hanging.Status = null;
        failing.Status = 503;
        await using var service = await StartAsync(Slack(hanging), Plain(failing), Mail(mail));

        await service.TellAsync(TestMessages.Status("01:00", "A", 4), TestMessages.Clock("01:30"));
        await Eventually.TrueAsync(() => mail.Taken.Count == 2);
        Assert.Single(hanging.Attempts);
        Assert.Contains("cannot be sent by webhook", mail.Taken.Last().TextBody);
        Assert.DoesNotContain(WebhookReceiver.Secret, mail.Taken.Last().TextBody);

        await service.TellAsync(TestMessages.Status("01:31", "A", 4));
        failing.Status = 200;
        await failing.WaitForAsync(messages: 2);
        Assert.Equal("raised feedStale | ended feedStale", failing.Told);
        Assert.Equal(2, failing.Attempts.DistinctBy(message => $"{message["id"]}").Count());
        Assert.Empty(service.Part<AlertBoard>().Current());
    }

    [Fact]
    public async Task A_full_disk_is_notified_though_nothing_can_be_saved()
    {
        await using var hook = await WebhookReceiver.StartAsync();
        await using var service = await StartAsync(Plain(hook));
        var inTheWay = Path.Combine(service.DataFolder, OutboxFile.FolderName);
        File.WriteAllText(inTheWay, "");
        service.Part<Database>().Connection.Execute("PRAGMA max_page_count = 1");
        using var bus = await service.ConnectAsync();
        for (var count = 0; count < 400; count++)
        {
            var status = TestMessages.Status("01:00", "A", 4);
            await bus.PublishAsync("stations/A/status", MessageJson.ToBytes(status, Town.Calendar.Zone));
        }

        await hook.WaitForAsync(messages: 1);
        File.Delete(inTheWay);
        await Eventually.TrueAsync(() => File.Exists(Path.Combine(inTheWay, "webhook.json")));
        Assert.Equal("raised journalFailed", hook.Told);
    }

    [Theory]
    [InlineData("")]
    [InlineData("""{ "standing": null }""")]
    [InlineData("""{ "waiting": [null] }""")]
    public async Task A_damaged_record_of_what_was_sent_only_repeats_the_standing_alerts(string damaged)
    {
        await using var hook = await WebhookReceiver.StartAsync();
        await using var service = await StartAsync(Plain(hook));
        await service.TellAsync(TestMessages.Status("01:00", "A", 4), TestMessages.Clock("01:30"));
        await hook.WaitForAsync(messages: 1);
        await service.RestartAsync(settings =>
        {
            File.WriteAllText(Path.Combine(service.DataFolder, OutboxFile.FolderName, "webhook.json"), damaged);
            return settings;
        });
        await hook.WaitForAsync(messages: 2);
        Assert.Equal("raised feedStale | raised feedStale", hook.Told);
    }

    [Fact]
    public async Task Names_stay_text_in_Slack_and_in_mail()
    {
        const string Name = "<!channel> & *Città* =?utf-8?q?x?=\r\nBcc: thief@example.org";
        const string OnOneLine = "<!channel> & *Città* =?utf-8?q?x?= Bcc: thief@example.org";
        await using var hook = await WebhookReceiver.StartAsync();
        await using var mail = new MailReceiver();
        var now = TimeProvider.System.GetUtcNow();
        var notice = new Notice(NoticeState.Raised, "stationEmpty/A", "stationEmpty", "A", Name, now, now);
        var message = new Notification(Notification.NewId(), now, City: Name, [notice]);
        Assert.Null(await Slack(hook).SendAsync(message, TestContext.Current.CancellationToken));
        Assert.Null(await Mail(mail).SendAsync(message, TestContext.Current.CancellationToken));

        var lines = $"{hook.Taken.Single()["text"]}".Split('\n');
        Assert.Equal(2, lines.Length);
        Assert.All(lines, line => Assert.Contains("&lt;!channel&gt; &amp; *Città*", line));
        Assert.False((bool)hook.Taken.Single()["mrkdwn"]!);
        Assert.Equal(
            $"BikeDispatch, {OnOneLine.Replace("=?", "= ?")}: 1 raised (stationEmpty)",
            mail.Taken.Single().Subject
        );
        Assert.Contains(OnOneLine, mail.Taken.Single().TextBody);
        Assert.Empty(mail.Taken.Single().Bcc);
    }

    [Fact]
    public async Task Across_kills_an_unsent_notice_is_kept_and_a_lasting_fault_is_sent_once()
    {
        await using var hook = await WebhookReceiver.StartAsync();
        using var city = new ScratchCity();
        var data = Path.Combine(city.Folder, "data");
        string[] flags = ["--notify-webhook", $"{hook.Address}", "--notify-delay-seconds=0", "--notify-gap-seconds=0"];

        hook.Status = 500;
        using (var first = await ServiceProcess.StartAsync(city.Folder, data, broker: null, flags))
        {
            await TellAsync(first.Broker, TestMessages.Status("01:00", "b", 4), TestMessages.Clock("01:30"));
            await Eventually.TrueAsync(() => !hook.Attempts.IsEmpty);
        }
        hook.Status = 200;
        using (await ServiceProcess.StartAsync(city.Folder, data, broker: null, flags))
        {
            var record = Path.Combine(data, OutboxFile.FolderName, "webhook.json");
            await Eventually.TrueAsync(() => File.ReadAllText(record).Contains("\"sending\": null"));
        }
        using var third = await ServiceProcess.StartAsync(city.Folder, data, broker: null, flags);
        await TellAsync(third.Broker, TestMessages.Status("01:31", "b", 4));
        await hook.WaitForAsync(messages: 2);

        Assert.Equal("raised feedStale | ended feedStale", hook.Told);
        Assert.Equal($"{hook.Attempts.First()["id"]}", $"{hook.Taken.First()["id"]}");

        async Task TellAsync(MqttAddress broker, params Message[] messages)
        {
            using var bus = await BusProbe.ConnectAsync(broker, new Topics(), city.Open().City);
            await bus.NextAsync(TopicKind.Service, (_, card) => card);
            foreach (var message in messages)
                await bus.SendAsync(message);
        }
    }

    private static WebhookChannel Plain(WebhookReceiver hook) =>
        WebhookChannel.Plain(hook.Address, TimeProvider.System);

    private static WebhookChannel Slack(WebhookReceiver hook) =>
        WebhookChannel.Slack(hook.Address, TimeProvider.System);

    private static MailChannel Mail(MailReceiver mail) =>
        new(
            new MailServer("127.0.0.1", mail.Port, SecureSocketOptions.None),
            MailboxAddress.Parse("dispatch@example.org"),
            MailboxAddress.Parse("it@example.org")
        );

    private static Task<RunningService> StartAsync(params INotificationChannel[] channels)
    {
        var options = new NotificationOptions
        {
            Channels = channels,
            Delay = TimeSpan.Zero,
            Gap = TimeSpan.Zero,
        };
        return RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Notifications = options,
            }
        );
    }
}
