using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Upkeep;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Storage;
using Dapper;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Runtime.Upkeep;

public sealed class DamagedJournalTests
{
    private readonly FakeTimeProvider time = new(Town.At("07:00").ToInstant().ToDateTimeOffset());

    [Theory]
    [InlineData("UPDATE checkpoint SET state = substr(state, 1, 50)")]
    [InlineData("UPDATE checkpoint SET state = CAST('{}' AS BLOB)")]
    [InlineData("DELETE FROM checkpoint")]
    [InlineData("UPDATE checkpoint SET state = x'00'; UPDATE milestones SET state = x'00' WHERE after_position > 2")]
    [InlineData(null)]
    public async Task A_damaged_checkpoint_is_rebuilt_from_a_milestone_although_older_messages_are_gone(string? harm)
    {
        await using var service = await StartAsync();
        using (var bus = await service.ConnectAsync())
        {
            await bus.SendAsync(TestMessages.Status("07:00", "A", 1));
            await bus.SendAsync(TestMessages.Start());
            time.Advance(TimeSpan.FromHours(25));
            foreach (var station in (string[])["B", "C", "D"])
                await bus.SendAsync(TestMessages.Status("07:05", station, 9));
        }

        var path = JournalFile.PathIn(service.DataFolder);
        var before = "";
        await service.RestartAsync(settings =>
        {
            before = CheckpointIn(service.DataFolder);
            Damage.Execute(path, "DELETE FROM journal WHERE position = 1");
            if (harm is null)
                Damage.WipePageOf(path, "checkpoint");
            else
                Damage.Execute(path, harm);
            return settings;
        });

        Assert.Equal(before, CheckpointIn(service.DataFolder));
        Assert.Contains("nothing is lost", (await DamageAlertAsync(service)).Text);
        Assert.Null(Integrity.FindDamage(path, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_damaged_page_is_noticed_at_the_start_and_dispatch_goes_on()
    {
        await using var service = await StartAsync();

        await service.RestartAsync(settings =>
        {
            Damage.WipePageOf(JournalFile.PathIn(service.DataFolder), "journal_rejected");
            return settings;
        });

        Assert.Contains("bikedispatch restore", (await DamageAlertAsync(service)).Text);
        using var bus = await service.ConnectAsync();
        Assert.Equal(AckStatus.Applied, (await bus.SendAsync(TestMessages.Start())).Status);
    }

    [Fact]
    public async Task A_page_that_is_damaged_later_is_noticed_by_the_next_check()
    {
        await using var service = await StartAsync();
        using var bus = await service.ConnectAsync();
        await bus.SendAsync(TestMessages.Start());

        Damage.WipePageOf(JournalFile.PathIn(service.DataFolder), "journal_rejected");
        time.Advance(JournalCheck.Every);
        await bus.SendAsync(TestMessages.Clock("07:01"));

        Assert.Contains("The journal is damaged", (await DamageAlertAsync(service)).Text);
    }

    [Fact]
    public async Task A_write_that_meets_a_damaged_page_leaves_the_service_up_to_say_so()
    {
        await using var service = await StartAsync();
        await service.RestartAsync(settings =>
        {
            Damage.WipePageOf(JournalFile.PathIn(service.DataFolder), "journal_by_message_id");
            return settings;
        });

        var message = Delivery.Of(TestMessages.Start(), Town.Calendar.Zone);
        service.Part<BikeDispatch.Host.Runtime.RunningCity>().Post(message);

        await Eventually.TrueAsync(() => service.Latest.Failures.JournalSince is not null);
        Assert.Contains("The journal is damaged", (await DamageAlertAsync(service)).Text);
    }

    private static string CheckpointIn(string folder)
    {
        using var sql = Database.OpenReader(folder);
        return sql.ExecuteScalar<string>("SELECT CAST(state AS TEXT) FROM checkpoint")!;
    }

    private static async Task<Alert> DamageAlertAsync(RunningService service)
    {
        Alert? Find() => service.Part<AlertBoard>().Current().Find(alert => alert.Kind == AlertKind.JournalDamaged);
        await Eventually.TrueAsync(() => Find() is not null);
        return Find()!;
    }

    private Task<RunningService> StartAsync() =>
        RunningService.StartAsync(new Town().Forecast(), change: settings => settings with { Time = time });
}
