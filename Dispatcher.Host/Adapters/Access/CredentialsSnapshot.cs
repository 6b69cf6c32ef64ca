using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>What the access file held at one moment, indexed for look-up.</summary>
internal sealed class CredentialsSnapshot
{
    private readonly Dictionary<string, Account> accountsByName = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Account> accountsByTokenHash = [];
    private readonly Dictionary<long, Account> accountsById = [];
    private readonly Dictionary<long, string> passwordHashesById = [];
    private readonly Dictionary<string, Session> sessionsByHash = [];

    public IReadOnlyCollection<Account> Accounts => accountsByName.Values;

    public static CredentialsSnapshot Load(SqliteConnection connection)
    {
        var snapshot = new CredentialsSnapshot();
        snapshot.LoadAccounts(connection);
        snapshot.LoadSessions(connection);
        return snapshot;
    }

    public Account? FindByName(string name) => accountsByName.GetValueOrDefault(name);

    public Account? FindByTokenHash(string hash) => accountsByTokenHash.GetValueOrDefault(hash);

    public Account? FindBySessionHash(string hash, DateTimeOffset now) =>
        sessionsByHash.TryGetValue(hash, out var session) && now < session.ExpiresAt ? session.Account : null;

    /// <summary>Null for any account but a dispatcher's.</summary>
    public string? PasswordHashOf(Account account) => passwordHashesById.GetValueOrDefault(account.Id);

    private void LoadAccounts(SqliteConnection connection)
    {
        var rows = connection.Query<(long Id, string Name, string Role, string? Van, string Hash, long CreatedAt)>(
            "SELECT id, name, role, van, hash, created_at FROM accounts"
        );
        foreach (var row in rows)
        {
            var account = new Account(row.Name, Enum.Parse<Role>(row.Role), row.Van)
            {
                Id = row.Id,
                CreatedAt = DateTimeOffset.FromUnixTimeSeconds(row.CreatedAt),
            };
            accountsById.Add(account.Id, account);
            // SQLite ignores case only in ASCII, so the file may hold two names that are equal here.
            accountsByName.TryAdd(account.Name, account);
            if (account.Role == Role.Dispatcher)
                passwordHashesById.Add(account.Id, row.Hash);
            else
                accountsByTokenHash.Add(row.Hash, account);
        }
    }

    private void LoadSessions(SqliteConnection connection)
    {
        var rows = connection.Query<(string Hash, long AccountId, long ExpiresAt)>(
            "SELECT hash, account, expires_at FROM sessions"
        );
        foreach (var row in rows)
        {
            if (accountsById.TryGetValue(row.AccountId, out var account))
                sessionsByHash.Add(row.Hash, new Session(account, DateTimeOffset.FromUnixTimeSeconds(row.ExpiresAt)));
        }
    }

    private sealed record Session(Account Account, DateTimeOffset ExpiresAt);
}
