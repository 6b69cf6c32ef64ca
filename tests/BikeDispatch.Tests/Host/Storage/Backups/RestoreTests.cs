using System.Diagnostics;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Tests.Host.Cli;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Tests.Host.Storage.Backups;

public sealed class RestoreTests : IDisposable
{
    private readonly Installation site = new();

    private string Replaced => Assert.Single(Directory.GetDirectories(site.Data, "replaced-*"));

    public void Dispose() => site.Dispose();

    [Fact]
    public async Task A_restore_over_a_crashed_journal_keeps_that_journal_with_its_log_and_the_edited_city()
    {
        var backup = await site.BackUpAsync();
        var log = File.ReadAllBytes($"{site.Journal}-wal");
        var stations = Path.Combine(site.City, "stations.csv");
        var original = File.ReadAllText(stations);
        File.WriteAllText(stations, "an edit");
        File.WriteAllText(Path.Combine(site.City, "trips.csv"), "no part of the city");

        await Installation.SucceedAsync("restore", "--data", site.Data, "--city", site.City, backup);

        Assert.NotEmpty(log);
        Assert.Equal(log, File.ReadAllBytes(Path.Combine(Replaced, "journal.db-wal")));
        Assert.Equal("an edit", File.ReadAllText(Path.Combine(Replaced, "city/stations.csv")));
        Assert.Equal(original, File.ReadAllText(stations));
        Assert.True(File.Exists(Path.Combine(site.City, "trips.csv")));
        await using var service = await site.ServeAsync();
        await site.AssertAllIsThereAsync(service);
    }

    [Theory]
    [InlineData("data")]
    [InlineData("a new machine")]
    public async Task Plan_versions_go_on_rising_and_the_route_stays(string folder)
    {
        var backup = await site.BackUpAsync();
        Plan inBackup;
        long lost;
        await using (var before = await site.ServeAsync())
        {
            using var bus = await site.ConnectAsync(before);
            inBackup = await bus.NextPlanAsync(plan => plan.Van == Town.FirstVan);
            var ack = await bus.SendAsync(Runtime.TestMessages.Van("07:30", VanEventType.ShiftEnded, "depot", 0));
            lost = ack.Plans["van-1"];
        }

        await Installation.SucceedAsync("restore", "--data", site.Scratch(folder), backup);

        await using var service = await site.ServeAsync(site.Scratch(folder));
        using var again = await site.ConnectAsync(service);
        var restored = await again.NextPlanAsync(plan => plan.Van == Town.FirstVan);
        Assert.InRange(restored.Version, lost + 1, int.MaxValue);
        Assert.Equal(inBackup.Stops, restored.Stops);
    }

    [Fact]
    public async Task A_van_that_the_backup_never_had_does_not_start_from_version_zero()
    {
        var backup = await site.BackUpAsync();
        var restored = site.Scratch("restored");
        await Installation.SucceedAsync("restore", "--data", restored, backup);
        var settings = Path.Combine(site.City, "city.json");
        File.WriteAllText(settings, File.ReadAllText(settings).Replace("van-2", "van-3"));

        await using var service = await site.ServeAsync(restored);

        using var bus = await site.ConnectAsync(service);
        Assert.True((await bus.NextPlanAsync(plan => plan.Van != Town.FirstVan)).Version > 1_000_000);
    }

    [Theory]
    [InlineData("0.1")]
    [InlineData("0.2")]
    public async Task A_backup_by_an_older_release_is_restored_unmigrated_and_the_logins_stay(string release)
    {
        using var old = new Installation(release);
        var backup = old.Scratch("old.db");
        // This is all that those releases did.
        PrivateFile.CopyDatabase(old.Journal, backup, TestContext.Current.CancellationToken);

        var ran = await Installation.SucceedAsync("restore", "--data", old.Data, backup);

        Assert.Contains("holds only the journal", ran.Error);
        Assert.Equal(SchemaOf(backup), SchemaOf(old.Journal));
        await using var service = await old.ServeAsync();
        await old.AssertAllIsThereAsync(service);
    }

    [Fact]
    public async Task A_backup_and_a_restore_leave_an_older_releases_files_as_that_release_needs_them()
    {
        using var old = new Installation("0.1");
        var restored = old.Scratch("restored");

        await Installation.SucceedAsync("restore", "--data", restored, await old.BackUpAsync());

        Assert.Equal(SchemaOf(old.Journal), SchemaOf(JournalFile.PathIn(restored)));
        Assert.Equal(SchemaOf(Path.Combine(old.Data, "access.db")), SchemaOf(Path.Combine(restored, "access.db")));
    }

    [Fact]
    public async Task An_older_city_left_in_the_data_folder_is_never_restored_in_place_of_the_one_in_use()
    {
        var older = Directory.CreateDirectory(Path.Combine(site.Data, "city")).FullName;
        File.WriteAllText(Path.Combine(older, "stations.csv"), "left by an earlier restore");
        var backup = await site.BackUpAsync();
        var inUse = site.Scratch("moved");
        Directory.Move(site.City, inUse);
        var restored = site.Scratch("restored");

        await Installation.SucceedAsync("restore", "--data", restored, backup);
        await Installation.SucceedAsync("restore", "--data", restored, backup);

        Assert.True(CityFiles.AreSame(inUse, Path.Combine(restored, "city")));
    }

    [Fact]
    public async Task A_restore_is_refused_while_a_service_runs()
    {
        var backup = await site.BackUpAsync();
        await using var service = await site.ServeAsync();

        var ran = await Shell.RunAsync("restore", "--data", site.Data, backup);

        Assert.Equal(2, ran.Status);
        Assert.Contains("another service is using this folder", ran.Error);
        await site.AssertAllIsThereAsync(service);
    }

    [Theory]
    [InlineData("empty", "It is empty")]
    [InlineData("text", "not a database")]
    [InlineData("cut short", "is damaged")]
    [InlineData("a wiped page", "is damaged")]
    [InlineData("the logins alone", "holds no journal")]
    [InlineData("a changed byte in a file", "data/access.db")]
    [InlineData("a path out of the folder", "not a path inside")]
    [InlineData("from a newer release", "a newer BikeDispatch")]
    public async Task A_bad_backup_is_refused_and_nothing_is_changed(string fault, string expected)
    {
        var backup = await site.BackUpAsync();
        Spoil(backup, fault);
        var journal = File.ReadAllBytes(site.Journal);

        var ran = await Shell.RunAsync("restore", "--data", site.Data, backup);

        Assert.Equal(2, ran.Status);
        Assert.Contains(expected, ran.Error);
        Assert.Equal(journal, File.ReadAllBytes(site.Journal));
        Assert.Empty(Directory.GetDirectories(site.Data));
    }

    [Theory]
    [InlineData]
    [InlineData("journal.db")]
    [InlineData("journal.db", "journal.db-wal", "access.db")]
    public async Task After_a_restore_that_was_killed_no_service_starts_until_it_is_run_again(params string[] moved)
    {
        var backup = await site.BackUpAsync();
        var log = File.ReadAllBytes($"{site.Journal}-wal");
        var killed = new ReplacedFolder(site.Data, Town.At("07:00").ToInstant());
        killed.Begin();
        foreach (var name in moved)
            killed.Keep(Path.Combine(site.Data, name), name);

        Assert.Contains("a restore was cut short", await site.RefusalAsync());
        await Installation.SucceedAsync("restore", "--data", site.Data, backup);

        Assert.Equal(log, File.ReadAllBytes(Path.Combine(Replaced, "journal.db-wal")));
        await using var service = await site.ServeAsync();
        await site.AssertAllIsThereAsync(service);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Root_gives_the_files_to_the_folders_owner_or_else_to_the_services_user(bool hasFolder)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "Only root gives files away.");
        new ServiceNote(City: null, User: "daemon").Write(site.Data);
        var backup = await site.BackUpAsync();
        Directory.Delete(site.City, recursive: true);
        var restored = site.Scratch("restored");
        if (hasFolder)
            Run("install", "-d", "-o", "nobody", restored);

        await Installation.SucceedAsync("restore", "--data", restored, backup);

        var owners = Run("find", restored, "-printf", "%u\n").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal([hasFolder ? "nobody" : "daemon"], owners.Distinct());
    }

    private static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }

    private static List<string> SchemaOf(string path)
    {
        using var sql = Database.OpenFile(path, SqliteOpenMode.ReadOnly);
        return [.. sql.Query<string>("SELECT name || coalesce(sql, '') FROM sqlite_schema ORDER BY name")];
    }

    private void Spoil(string backup, string fault)
    {
        switch (fault)
        {
            case "empty":
                File.WriteAllText(backup, "");
                break;
            case "text":
                File.Copy(Path.Combine(site.City, "city.json"), backup, overwrite: true);
                break;
            case "cut short":
                File.WriteAllBytes(backup, File.ReadAllBytes(backup)[..^8192]);
                break;
            case "a wiped page":
                Damage.WipePageOf(backup, "quarters");
                break;
            case "the logins alone":
                File.Copy(Path.Combine(site.Data, "access.db"), backup, overwrite: true);
                break;
            case "a changed byte in a file":
                Damage.Execute(
                    backup,
                    """
                    UPDATE sqlar SET data = unhex(substr(hex(data), 1, 400) || '5555' || substr(hex(data), 405))
                    WHERE name = 'data/access.db'
                    """
                );
                break;
            case "a path out of the folder":
                Damage.Execute(backup, "UPDATE sqlar SET name = 'data/../access.db' WHERE name = 'data/access.db'");
                break;
            default:
                Damage.Execute(backup, "INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('9999.sql', '')");
                break;
        }
    }
}
