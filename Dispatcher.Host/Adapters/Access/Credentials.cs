using System.Security.Cryptography;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>
/// The accounts and sign-ins of a data folder, with their secrets hashed. Every answer includes the changes that
/// other processes have made. Safe on any thread.
/// </summary>
internal sealed class Credentials : IDisposable
{
    public const int ShortestPassword = 12;
    public const int LongestPassword = 256;
    public static readonly TimeSpan SessionLength = TimeSpan.FromDays(30);

    private const int LongestName = 64;

    private readonly Lock sync = new();
    private readonly SqliteConnection connection;
    private readonly TimeProvider time;
    private CredentialsSnapshot? snapshot;
    private long snapshotVersion;

    private Credentials(SqliteConnection connection, TimeProvider time)
    {
        this.connection = connection;
        this.time = time;
    }

    public bool Any => Read().Accounts.Count > 0;

    public bool HasDispatcher => Read().Accounts.Any(account => account.Role == Role.Dispatcher);

    public IEnumerable<Account> Accounts => Read().Accounts.OrderBy(account => account.Id);

    public static Credentials Open(string dataFolder, TimeProvider? time = null) =>
        new(AccessFile.Open(dataFolder), time ?? TimeProvider.System);

    /// <summary>Finds only dispatchers, and is equally slow for every name.</summary>
    public Account? FindByPassword(string name, string password)
    {
        var current = Read();
        var account = current.FindByName(name);
        var hash = account is null ? null : current.PasswordHashOf(account);
        return Secrets.IsPassword(password, hash) ? account : null;
    }

    public Account? FindByToken(string token) => Read().FindByTokenHash(Secrets.HashToken(token));

    public Account? FindBySession(string token) => Read().FindBySessionHash(Secrets.HashToken(token), time.GetUtcNow());

    /// <summary>False once the account is revoked, even if its name is added again.</summary>
    public bool Exists(Account account) => Read().FindByName(account.Name) == account;

    public void AddDispatcher(string name, string password)
    {
        if (password.Length is < ShortestPassword or > LongestPassword)
        {
            throw new InputException(
                $"The password must have from {ShortestPassword} to {LongestPassword} characters. Try a few words."
            );
        }

        Insert(name, Role.Dispatcher, van: null, Secrets.HashPassword(password));
    }

    /// <returns>The account's secret, which cannot be read again.</returns>
    public string Add(string name, Role role, string? van = null)
    {
        var token = Secrets.NewToken();
        var hash = role == Role.Dispatcher ? Secrets.HashPassword(token) : Secrets.HashToken(token);
        Insert(name, role, van, hash);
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
            """
            DELETE FROM sessions WHERE expires_at <= @now;
            INSERT INTO sessions SELECT @hash, id, @end FROM accounts WHERE id = @Id
            """,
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
        lock (sync)
            connection.Dispose();
    }

    private static bool IsValidName(string name) =>
        name.Length is > 0 and <= LongestName
        && name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '@');

    private void Insert(string name, Role role, string? van, string hash)
    {
        if (!IsValidName(name))
        {
            throw new InputException(
                $"The name must have 1 to {LongestName} letters, digits or the signs - _ . @ and no spaces."
            );
        }

        var needsVan = role is Role.Driver or Role.Van;
        var hasVan = !string.IsNullOrWhiteSpace(van);
        if (needsVan != hasVan)
            throw new InputException("--van: give a van's id for the role van or for a link, and for no other role.");
        var added = Write(
            """
            INSERT OR IGNORE INTO accounts (name, role, van, hash, created_at)
            VALUES (@name, @role, @van, @hash, @now)
            """,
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
        lock (sync)
        {
            // data_version tells only of other connections' changes.
            snapshot = null;
            return connection.Execute(sql, values);
        }
    }

    private CredentialsSnapshot Read()
    {
        lock (sync)
        {
            var version = connection.ExecuteScalar<long>("PRAGMA data_version");
            if (snapshot is null || snapshotVersion != version)
            {
                snapshot = CredentialsSnapshot.Load(connection);
                snapshotVersion = version;
            }
            return snapshot;
        }
    }
}
