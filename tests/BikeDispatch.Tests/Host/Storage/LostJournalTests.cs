using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Storage.Backups;

namespace BikeDispatch.Tests.Host.Storage;

public sealed class LostJournalTests : IDisposable
{
    private readonly Installation site = new();

    public void Dispose() => site.Dispose();

    [Fact]
    public async Task An_emptied_journal_is_refused_with_its_log_intact_and_the_error_names_the_backup_to_restore()
    {
        Directory.CreateDirectory(Path.Combine(site.Data, "backups"));
        var backup = await site.BackUpAsync("data/backups/nightly-2025-05-14.db");
        File.WriteAllBytes(site.Journal, []);

        var error = await site.RefusalAsync();

        Assert.Contains("has 0 bytes", error);
        Assert.Contains($"bikedispatch restore --data {site.Data} {backup}", error);
        Assert.NotEmpty(File.ReadAllBytes($"{site.Journal}-wal"));
        await Installation.SucceedAsync("restore", "--data", site.Data, backup);
        await using var service = await site.ServeAsync();
        await site.AssertAllIsThereAsync(service);
    }

    [Fact]
    public async Task After_the_backups_have_moved_to_another_folder_the_error_names_one_from_there()
    {
        Directory.CreateDirectory(Path.Combine(site.Data, "backups"));
        await site.BackUpAsync("data/backups/nightly-2025-01-01.db");
        var elsewhere = Directory.CreateDirectory(site.Scratch("elsewhere")).FullName;
        await site.BackUpAsync("elsewhere/nightly-2025-05-14.db");
        string[] serve = ["serve", "--data", site.Data, "--city", site.City, "--mqtt-port", "0", "--no-refit"];
        await (await RunningCommand.StartAsync([.. serve, "--backup-folder", elsewhere])).DisposeAsync();
        File.WriteAllBytes(site.Journal, []);

        Assert.Contains($"restore --data {site.Data} {Path.Combine(elsewhere, "nightly-")}", await site.RefusalAsync());
    }

    [Fact]
    public async Task A_missing_journal_is_refused_until_the_user_does_as_the_error_says()
    {
        await (await site.ServeAsync()).DisposeAsync();
        File.Delete(site.Journal);

        Assert.Contains("To start afresh, move these out of the folder: service.json.", await site.RefusalAsync());

        File.Delete(Path.Combine(site.Data, "service.json"));
        await using var service = await site.ServeAsync();
        Assert.True(File.Exists(site.Journal));
    }

    [Fact]
    public async Task Damage_that_the_start_cannot_get_past_is_one_line_that_says_to_restore()
    {
        Damage.WipePageOf(site.Journal, "plans");

        var error = await site.RefusalAsync();

        Assert.Contains("bikedispatch restore", Assert.Single(error.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task A_journal_with_no_sound_state_is_one_line_that_says_to_restore()
    {
        foreach (var table in (string[])["checkpoint", "milestones", "settings"])
            Damage.Execute(site.Journal, $"UPDATE {table} SET state = x'00'");

        var error = await site.RefusalAsync();

        Assert.Contains("bikedispatch restore", Assert.Single(error.TrimEnd().Split('\n')));
    }
}
