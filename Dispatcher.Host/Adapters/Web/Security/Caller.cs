using System.Security.Claims;
using BikeDispatch.Host.Adapters.Access;

namespace BikeDispatch.Host.Adapters.Web.Security;

/// <summary>Who made a request, or opened a hub connection.</summary>
internal sealed class Caller : ClaimsIdentity
{
    private readonly Func<bool> isStillValid;

    /// <param name="account">Null on open loopback, where anyone has a dispatcher's rights.</param>
    public Caller(Account? account, Func<bool> isStillValid)
        : base(CallerAuthentication.Scheme)
    {
        Account = account;
        this.isStillValid = isStillValid;
        var role = account?.Role ?? Role.Dispatcher;
        AddClaim(new Claim(ClaimTypes.Role, role.ToString()));
    }

    public Account? Account { get; }

    /// <summary>Null for a stranger.</summary>
    public static Caller? Of(ClaimsPrincipal? user) => user?.Identity as Caller;

    /// <summary>Whether the same sign-in, link or token would be accepted now.</summary>
    public bool IsStillValid() => isStillValid();

    public bool MaySee(string van) => Account?.Van is null || Account.Van == van;
}
