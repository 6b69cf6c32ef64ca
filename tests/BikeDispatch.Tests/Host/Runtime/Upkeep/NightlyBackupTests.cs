using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Storage;
using BikeDispatch.Tests.Host.Storage.Backups;

namespace BikeDispatch.Tests.Host.Runtime.Upkeep;

public sealed class NightlyBackupTests : IDisposable
{
    private readonly Shell shell = new();
    private Func<long> freeBytes = () => long.MaxValue / 2;

    private string Folder => shell.Scratch("backups");

    /// <summary>The days of the month that have a backup.</summary>
    private string Nights => string.Join(' ', NightlyBackupFiles.In(Folder).Select(file => file.Night.Day));

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task Each_night_has_one_backup_and_only_the_oldest_nightly_ones_are_deleted()
    {
        Directory.CreateDirectory(Folder);
        File.WriteAllText(Path.Combine(Folder, "mine.db"), "");
        File.WriteAllText(Path.Combine(Folder, "nightly-2025-05-01.db.77.tmp"), "left by a kill");
        File.WriteAllText(Path.Combine(Folder, "nightly-2031-01-30.db"), "made while the clock was wrong");
        await using var service = await StartAsync(kept: 2);

        await PassToAsync(service, "04:00", day: 1, "15 30");
        await PassToAsync(service, "04:00", day: 2, "15 16");
        await PassToAsync(service, "04:00", day: 3, "16 17");

        Assert.Equal(
            ["mine.db", "nightly-2025-05-16.db", "nightly-2025-05-17.db"],
            Directory.GetFiles(Folder).Select(Path.GetFileName).Order()
        );
        var newest = NightlyBackupFiles.In(Folder)[^1].Path;
        var ran = await Installation.SucceedAsync("restore", "--data", shell.Scratch("restored"), newest);
        Assert.Contains("Its last message arrived", ran.Output);
    }

    [Fact]
    public async Task A_backup_that_finds_no_room_raises_an_alert_and_is_tried_again_an_hour_later()
    {
        await using var service = await StartAsync(kept: 7);
        await PassToAsync(service, "04:00", day: 1, "15");

        freeBytes = () => 1 << 20;
        await PassToAsync(service, "04:00", day: 2, "15");
        await Eventually.TrueAsync(() => Failure(service) is not null);
        Assert.Contains("Make room", Failure(service)!.Text);
        Assert.Equal("15", Nights);

        freeBytes = () => 1L << 40;
        await PassToAsync(service, "05:00", day: 2, "15 16");
        await Eventually.TrueAsync(() => Failure(service) is null);
    }

    [Fact]
    public async Task On_a_tight_disk_the_oldest_backup_makes_room()
    {
        await using var service = await StartAsync(kept: 7);
        await PassToAsync(service, "04:00", day: 1, "15");
        using (var large = File.Create(Path.Combine(Folder, "nightly-2025-05-01.db")))
            large.SetLength(300 << 20);

        freeBytes = () => 1 << 20;
        await PassToAsync(service, "04:00", day: 2, "15 16");

        Assert.Null(Failure(service));
    }

    [Fact]
    public async Task A_damaged_journal_never_rotates_the_good_backups_away()
    {
        await using var service = await StartAsync(kept: 1);
        await PassToAsync(service, "04:00", day: 1, "15");

        var repair = Damage.WipePageOf(JournalFile.PathIn(service.DataFolder), "journal_rejected");
        await PassToAsync(service, "04:00", day: 2, "15");
        await Eventually.TrueAsync(() => Failure(service) is not null);

        Assert.Equal("15", Nights);
        Assert.Contains(service.Part<AlertBoard>().Current(), alert => alert.Kind == AlertKind.JournalDamaged);
        repair();
        await PassToAsync(service, "05:00", day: 2, "16");
        Assert.DoesNotContain(service.Part<AlertBoard>().Current(), alert => alert.Kind == AlertKind.JournalDamaged);
    }

    [Fact]
    public async Task Serve_makes_up_for_a_missed_night_by_default_but_not_under_a_replay()
    {
        using var site = new Installation();
        var folder = Path.Combine(site.Data, "backups");
        await using (var replay = await site.ServeAsync())
        {
            using var bus = await site.ConnectAsync(replay);
            await bus.SendAsync(Tick("07:00", day: 1));
            await bus.SendAsync(Tick("07:00", day: 2));
        }
        Assert.False(Directory.Exists(folder));

        string[] serve = ["serve", "--data", site.Data, "--city", site.City, "--mqtt-port", "0", "--no-refit"];
        await using (await RunningCommand.StartAsync(serve))
            await Eventually.TrueAsync(() => NightlyBackupFiles.In(folder).Count > 0);

        var restored = site.Scratch("restored");
        var ran = await Installation.SucceedAsync("restore", "--data", restored, NightlyBackupFiles.In(folder)[0].Path);
        Assert.Contains($"Its city is in {site.City}.", ran.Output);
    }

    private static ClockTick Tick(string time, int day) => new($"{Guid.NewGuid()}", Town.At(time, day).ToInstant());

    private static Alert? Failure(RunningService service) =>
        service.Part<AlertBoard>().Current().Find(alert => alert.Kind == AlertKind.BackupFailed);

    private async Task<RunningService> StartAsync(int kept)
    {
        var options = new NightlyBackupOptions(Folder) { Kept = kept, FreeBytesIn = _ => freeBytes() };
        var service = await RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Backups = options,
            }
        );
        using var bus = await service.ConnectAsync();
        await bus.SendAsync(Tick("07:00", day: 0));
        return service;
    }

    private async Task PassToAsync(RunningService service, string time, int day, string nights)
    {
        using var bus = await service.ConnectAsync();
        await bus.SendAsync(Tick(time, day));
        await Eventually.TrueAsync(() => Nights == nights);
    }
}
