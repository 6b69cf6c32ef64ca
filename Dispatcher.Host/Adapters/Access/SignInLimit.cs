using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>Slows guessing. A name is allowed more tries than an address, so that one address cannot lock a dispatcher out.</summary>
internal sealed class SignInLimit : IDisposable
{
    public const int TriesPerAddress = 10;
    public const int TriesPerName = 30;
    public static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    /// <summary>A whole shift may join from the depot's one address.</summary>
    private const int JoinsPerAddress = 120;

    private readonly PartitionedRateLimiter<(string Key, int Tries)> limiter = PartitionedRateLimiter.Create<
        (string Key, int Tries),
        string
    >(limit =>
        RateLimitPartition.GetFixedWindowLimiter(limit.Key, _ => new FixedWindowRateLimiterOptions
        {
            PermitLimit = limit.Tries,
            Window = Window,
        })
    );

    public bool AllowsSignIn(IPAddress? from, string name) =>
        Take($"address {Network(from)}", TriesPerAddress)
        && Take($"name {Secrets.HashToken(name.ToUpperInvariant())}", TriesPerName);

    public bool AllowsJoin(IPAddress? from) => Take($"join {Network(from)}", JoinsPerAddress);

    public void Dispose() => limiter.Dispose();

    /// <summary>One IPv6 subscriber has a whole /64.</summary>
    private static string Network(IPAddress? address) =>
        address is { AddressFamily: AddressFamily.InterNetworkV6, IsIPv4MappedToIPv6: false }
            ? Convert.ToHexString(address.GetAddressBytes(), 0, 8)
            : $"{address?.MapToIPv4()}";

    private bool Take(string key, int tries)
    {
        using var lease = limiter.AttemptAcquire((key, tries));
        return lease.IsAcquired;
    }
}
