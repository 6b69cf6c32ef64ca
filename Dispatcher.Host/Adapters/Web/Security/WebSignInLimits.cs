using System.Net;
using BikeDispatch.Host.Adapters.Access;

namespace BikeDispatch.Host.Adapters.Web.Security;

/// <summary>How often the sign-in routes may be tried in a minute. Every try counts, right or wrong.</summary>
internal sealed class WebSignInLimits(TimeProvider time)
{
    public const int TriesPerAddress = 10;

    /// <summary>More than for an address, so that one address cannot lock a dispatcher out.</summary>
    public const int TriesPerName = 30;

    /// <summary>A whole shift may join from the depot's one address.</summary>
    private const int JoinsPerAddress = 120;

    private readonly SignInLimiter signInsByAddress = new(time, TriesPerAddress);
    private readonly SignInLimiter signInsByName = new(time, TriesPerName);
    private readonly SignInLimiter joinsByAddress = new(time, JoinsPerAddress);

    public bool TrySignIn(IPAddress? from, string name) =>
        signInsByAddress.TryUse(SignInLimiter.AddressKey(from)) && signInsByName.TryUse(SignInLimiter.NameKey(name));

    public bool TryJoin(IPAddress? from) => joinsByAddress.TryUse(SignInLimiter.AddressKey(from));
}
