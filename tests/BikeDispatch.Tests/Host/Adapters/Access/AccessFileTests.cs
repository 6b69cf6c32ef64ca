using BikeDispatch.Host.Adapters.Access;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Tests.Host.Adapters.Access;

public sealed class AccessFileTests : IDisposable
{
    /// <summary>As version 0.1.0 made it, with no table of migrations.</summary>
    private const string FirstSchema = """
        CREATE TABLE accounts (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT NOT NULL UNIQUE COLLATE NOCASE,
            role TEXT NOT NULL,
            van TEXT,
            hash TEXT NOT NULL,
            created_at INTEGER NOT NULL);
        CREATE TABLE sessions (
            hash TEXT PRIMARY KEY,
            account INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
            expires_at INTEGER NOT NULL);
        PRAGMA user_version = 1;
        """;

    private readonly string folder = Directory.CreateTempSubdirectory("bikedispatch-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void A_file_of_the_first_version_keeps_its_passwords_links_and_sign_ins()
    {
        using var file = Connect();
        file.Execute(FirstSchema);
        file.Execute(
            """
            INSERT INTO accounts VALUES (1, 'desk', 'Dispatcher', NULL, @password, 0);
            INSERT INTO accounts VALUES (2, 'link-1', 'Driver', 'van-1', @link, 0);
            INSERT INTO sessions VALUES (@session, 1, 99999999999);
            """,
            new
            {
                password = Secrets.HashPassword("a few plain words"),
                link = Secrets.HashToken("link"),
                session = Secrets.HashToken("session"),
            }
        );

        using var credentials = Credentials.Open(folder);

        Assert.Equal("desk", credentials.FindByPassword("desk", "a few plain words")?.Name);
        Assert.Equal("van-1", credentials.FindByToken("link")?.Van);
        Assert.Equal("desk", credentials.FindBySession("session")?.Name);
        Assert.Equal(1, file.ExecuteScalar<int>("PRAGMA user_version"));
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2")]
    [InlineData("INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('access-migrations/9999.sql', '2100-01-01')")]
    public void A_newer_file_is_refused(string change)
    {
        Credentials.Open(folder).Dispose();
        using var file = Connect();
        file.Execute(change);

        var error = Assert.Throws<InputException>(() => Credentials.Open(folder));

        Assert.Contains("a newer BikeDispatch wrote this file", error.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Many_may_open_the_file_at_once_and_each_script_runs_once(bool fromFirstVersion)
    {
        const int Writers = 6;
        using var file = Connect();
        if (fromFirstVersion)
            file.Execute(FirstSchema);
        using var start = new Barrier(Writers);
        void AddAccount(int number)
        {
            start.SignalAndWait();
            using var credentials = Credentials.Open(folder);
            credentials.Add($"feed-{number}", Role.Feed);
        }

        var writers = Enumerable
            .Range(0, Writers)
            .Select(number => Task.Factory.StartNew(() => AddAccount(number), TaskCreationOptions.LongRunning));
        await Task.WhenAll(writers);

        Assert.Equal(Writers, file.ExecuteScalar<int>("SELECT count(*) FROM accounts"));
        Assert.Distinct(file.Query<string>("SELECT ScriptName FROM SchemaVersions"));
    }

    private SqliteConnection Connect() => new($"Data Source={Path.Combine(folder, AccessFile.Name)};Pooling=false");
}
