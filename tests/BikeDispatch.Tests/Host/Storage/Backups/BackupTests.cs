using BikeDispatch.Host.Storage;
using BikeDispatch.Tests.Host.Cli;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Tests.Host.Storage.Backups;

public sealed class BackupTests : IDisposable
{
    private readonly Installation site = new();

    public void Dispose() => site.Dispose();

    [Fact]
    public async Task A_backup_of_a_running_service_finds_its_city_and_holds_all_that_an_empty_folder_needs()
    {
        var backup = site.Scratch("monday.db");
        var restored = site.Scratch("restored");
        await using (await site.ServeAsync())
        {
            WriteData("learnt/demand.json", "the learnt model");
            WriteData("notes/winter.txt", "other state");
            await Installation.SucceedAsync("backup", "--data", site.Data, backup);
        }
        Directory.Move(site.City, site.Scratch("lost city"));

        var ran = await Installation.SucceedAsync("restore", "--data", restored, backup);

        Assert.Contains($"--city {site.City}", ran.Error);
        Assert.False(Directory.Exists(site.City));
        Directory.Move(site.Scratch("lost city"), site.City);
        Assert.Equal("the learnt model", File.ReadAllText(Path.Combine(restored, "learnt/demand.json")));
        Assert.Equal("other state", File.ReadAllText(Path.Combine(restored, "notes/winter.txt")));
        await using var service = await site.ServeAsync(restored, Path.Combine(restored, "city"));
        await site.AssertAllIsThereAsync(service);
    }

    [Fact]
    public async Task A_backup_copied_by_hand_into_an_empty_folder_brings_its_logins_and_city()
    {
        var restored = Directory.CreateDirectory(site.Scratch("restored")).FullName;
        File.Copy(await site.BackUpAsync(), JournalFile.PathIn(restored));
        Directory.Move(site.City, site.Scratch("lost city"));

        await using var service = await site.ServeAsync(restored, Path.Combine(restored, "city"));

        Directory.Move(site.Scratch("lost city"), site.City);
        await site.AssertAllIsThereAsync(service);
        using var sql = Database.OpenReader(restored);
        Assert.Equal(0, sql.ExecuteScalar<int>("SELECT count(*) FROM sqlite_schema WHERE name = 'sqlar'"));
    }

    [Fact]
    public async Task A_backup_copied_by_hand_over_a_crashed_journal_is_not_given_its_write_ahead_log()
    {
        var crashed = site.Scratch("crashed");
        Installation.CopyFiles(site.Data, crashed);
        File.Copy(await site.BackUpAsync(), JournalFile.PathIn(crashed), overwrite: true);

        await using var service = await site.ServeAsync(crashed);

        Assert.Contains("belongs to the journal that it replaced", service.Errors);
        Assert.Null(Integrity.FindDamage(JournalFile.PathIn(crashed), TestContext.Current.CancellationToken));
        await site.AssertAllIsThereAsync(service);
    }

    [Fact]
    public async Task Earlier_backups_and_trips_are_left_out_and_a_large_stray_file_is_named()
    {
        await site.BackUpAsync("data/before-upgrade.db");
        await site.BackUpAsync("data/no-ending");
        WriteData("notifications/webhook.json", "what was sent");
        File.WriteAllText(Path.Combine(site.City, "trips.csv"), "no part of the city");
        using (var export = File.Create(Path.Combine(site.Data, "export.csv")))
            export.SetLength(65 << 20);
        var backup = site.Scratch("monday.db");

        var ran = await Installation.SucceedAsync("backup", "--data", site.Data, "--city", site.City, backup);

        Assert.Contains("export.csv is left out", ran.Error);
        using var sql = Database.OpenFile(backup, SqliteOpenMode.ReadOnly);
        Assert.Equal(
            "city/city.json city/demand.json city/stations.csv city/travel.csv data/access.db",
            string.Join(' ', sql.Query<string>("SELECT name FROM sqlar ORDER BY name"))
        );
    }

    [Fact]
    public async Task A_backup_that_cannot_know_the_city_says_so()
    {
        var ran = await Installation.SucceedAsync("backup", "--data", site.Data, site.Scratch("monday.db"));

        Assert.Contains("name its folder with --city", ran.Error);
    }

    [Theory]
    [InlineData("journal.db", "journal")]
    [InlineData("access.db", "accounts")]
    public async Task No_backup_is_written_of_a_damaged_file(string file, string table)
    {
        Damage.WipePageOf(Path.Combine(site.Data, file), table);
        var folder = Directory.CreateDirectory(site.Scratch("backups")).FullName;

        var ran = await Shell.RunAsync("backup", "--data", site.Data, Path.Combine(folder, "monday.db"));

        Assert.Equal(2, ran.Status);
        Assert.Contains($"{file}: ", ran.Error);
        Assert.Empty(Directory.GetFiles(folder));
    }

    private void WriteData(string name, string text)
    {
        var path = Path.Combine(site.Data, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
    }
}
