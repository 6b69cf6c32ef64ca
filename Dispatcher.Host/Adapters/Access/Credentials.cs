using System.Security.Cryptography;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>
/// The accounts and sign-ins of a data folder, with their secrets hashed. Each answer takes in what any process has changed.
/// Safe on any thread.
/// </summary>
internal sealed class Credentials : IDisposable
{
    public const int ShortestPassword = 12;
    public const int LongestPassword = 256;
    public static readonly TimeSpan SessionLength = TimeSpan.FromDays(30);

    private const int LongestName = 64;

    private readonly Lock turn = new();
    private readonly SqliteConnection connection;
    private readonly TimeProvider time;
    private (long Version, Contents Contents)? known;

    private Credentials(SqliteConnection connection, TimeProvider time)
    {
        this.connection = connection;
        this.time = time;
    }

    public bool Any => Read().ByName.Count > 0;

    public IEnumerable<Account> Accounts =>
        Read().ByName.Values.Select(entry => entry.Account).OrderBy(account => account.Id);

    public static Credentials Open(string dataFolder, TimeProvider? time = null) =>
        new(AccessFile.Open(dataFolder), time ?? TimeProvider.System);

    /// <summary>Slow for a dispatcher's name, and quick for any other.</summary>
    public Account? Verify(string name, string secret) =>
        Read().ByName.GetValueOrDefault(name).Account switch
        {
            { Role: Role.Dispatcher } => VerifyPassword(name, secret),
            { } account when WithToken(secret) == account => account,
            _ => null,
        };

    /// <summary>Finds only dispatchers, and is as slow for every name.</summary>
    public Account? VerifyPassword(string name, string password)
    {
        var (account, hash) = Read().ByName.GetValueOrDefault(name);
        return Secrets.IsPassword(password, account?.Role == Role.Dispatcher ? hash : null) ? account : null;
    }

    public Account? WithToken(string token) => Read().ByToken.GetValueOrDefault(Secrets.HashToken(token));

    public Account? WithSession(string token) =>
        Read().Sessions.TryGetValue(Secrets.HashToken(token), out var session) && time.GetUtcNow() < session.ExpiresAt
            ? session.Account
            : null;

    public bool IsCurrent(Account account) => Read().ByName.GetValueOrDefault(account.Name).Account == account;

    public void AddDispatcher(string name, string password)
    {
        if (password.Length is < ShortestPassword or > LongestPassword)
        {
            throw new InputException(
                $"The password must have from {ShortestPassword} to {LongestPassword} characters. Try a few words."
            );
        }

        Insert(name, Role.Dispatcher, null, Secrets.HashPassword(password));
    }

    /// <returns>The account's secret, which cannot be read again.</returns>
    public string Add(string name, Role role, string? van = null)
    {
        var token = Secrets.NewToken();
        Insert(name, role, van, role == Role.Dispatcher ? Secrets.HashPassword(token) : Secrets.HashToken(token));
        return token;
    }

    public (string Name, string Token) AddLink(string van)
    {
        var name = $"link-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
        return (name, Add(name, Role.Driver, van));
    }

    /// <returns>Whether there was such an account.</returns>
    public bool Revoke(string name) => Write("DELETE FROM accounts WHERE name = @name", new { name }) > 0;

    public string StartSession(Account account)
    {
        var token = Secrets.NewToken();
        var now = time.GetUtcNow().ToUnixTimeSeconds();
        Write(
            "DELETE FROM sessions WHERE expires_at <= @now; INSERT INTO sessions SELECT @hash, id, @end FROM accounts WHERE id = @Id",
            new
            {
                hash = Secrets.HashToken(token),
                account.Id,
                now,
                end = now + (long)SessionLength.TotalSeconds,
            }
        );
        return token;
    }

    public void EndSession(string token) =>
        Write("DELETE FROM sessions WHERE hash = @hash", new { hash = Secrets.HashToken(token) });

    public void Dispose()
    {
        lock (turn)
            connection.Dispose();
    }

    private void Insert(string name, Role role, string? van, string hash)
    {
        if (
            name.Length is 0 or > LongestName
            || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '@')
        )
        {
            throw new InputException(
                $"The name must have 1 to {LongestName} letters, digits or the signs - _ . @ and no spaces."
            );
        }

        if (role is Role.Driver or Role.Van == string.IsNullOrWhiteSpace(van))
            throw new InputException("--van: give a van's id for the role van or for a link, and for no other role.");
        var added = Write(
            "INSERT OR IGNORE INTO accounts (name, role, van, hash, created_at) VALUES (@name, @role, @van, @hash, @now)",
            new
            {
                name,
                role = role.ToString(),
                van,
                hash,
                now = time.GetUtcNow().ToUnixTimeSeconds(),
            }
        );
        if (added == 0)
        {
            throw new InputException(
                $"The name {name} is taken. Choose another, or first run `bikedispatch access revoke {name}`."
            );
        }
    }

    private int Write(string sql, object values)
    {
        lock (turn)
        {
            // data_version tells only of other connections' changes.
            known = null;
            return connection.Execute(sql, values);
        }
    }

    private Contents Read()
    {
        lock (turn)
        {
            var version = connection.ExecuteScalar<long>("PRAGMA data_version");
            if (known?.Version != version)
                known = (version, Load());
            return known.Value.Contents;
        }
    }

    private Contents Load()
    {
        var entries = connection
            .Query<(long Id, string Name, string Role, string? Van, string Hash, long At)>(
                "SELECT id, name, role, van, hash, created_at FROM accounts"
            )
            .Select(row =>
                (
                    Account: new Account(row.Name, Enum.Parse<Role>(row.Role), row.Van)
                    {
                        Id = row.Id,
                        CreatedAt = DateTimeOffset.FromUnixTimeSeconds(row.At),
                    },
                    row.Hash
                )
            )
            .ToList();
        var sessions = connection
            .Query<(string Hash, long Account, long End)>("SELECT hash, account, expires_at FROM sessions")
            .Join(
                entries,
                row => row.Account,
                entry => entry.Account.Id,
                (row, entry) => (row.Hash, (entry.Account, DateTimeOffset.FromUnixTimeSeconds(row.End)))
            );
        return new Contents(
            entries
                .DistinctBy(entry => entry.Account.Name, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(entry => entry.Account.Name, StringComparer.OrdinalIgnoreCase),
            entries
                .Where(entry => entry.Account.Role != Role.Dispatcher)
                .ToDictionary(entry => entry.Hash, entry => entry.Account),
            sessions.ToDictionary()
        );
    }

    private sealed record Contents(
        Dictionary<string, (Account Account, string Hash)> ByName,
        Dictionary<string, Account> ByToken,
        Dictionary<string, (Account Account, DateTimeOffset ExpiresAt)> Sessions
    );
}
