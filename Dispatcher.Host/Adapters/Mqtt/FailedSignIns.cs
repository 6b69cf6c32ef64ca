using System.Net;
using System.Net.Sockets;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// Counts the broker's failed sign-ins, afresh each minute. The limit for one name is the lower, so that a device
/// with an old password does not lock out the others behind the same router.
/// </summary>
internal sealed class FailedSignIns(TimeProvider time)
{
    public const int PerName = 5;
    public const int PerAddress = 30;
    public static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private const int MostRemembered = 10_000;

    private readonly Dictionary<(IPAddress, int? Name), int> counts = [];
    private long since = time.GetTimestamp();

    public bool Allows(IPAddress address, string name)
    {
        lock (counts)
        {
            if (time.GetElapsedTime(since) >= Window)
            {
                counts.Clear();
                since = time.GetTimestamp();
            }
            var (all, named) = KeysOf(address, name);
            return counts.GetValueOrDefault(all) < PerAddress && counts.GetValueOrDefault(named) < PerName;
        }
    }

    /// <returns>Whether it is the first from this address within the minute.</returns>
    public bool Add(IPAddress address, string name)
    {
        lock (counts)
        {
            var (all, named) = KeysOf(address, name);
            if (counts.Count >= MostRemembered && !counts.ContainsKey(all))
                return false;
            counts[named] = counts.GetValueOrDefault(named) + 1;
            return (counts[all] = counts.GetValueOrDefault(all) + 1) == 1;
        }
    }

    private static ((IPAddress, int?) All, (IPAddress, int?) Named) KeysOf(IPAddress address, string name)
    {
        // One IPv6 subscriber has a whole /64 to choose from.
        var source =
            address.IsIPv4MappedToIPv6 ? address.MapToIPv4()
            : address.AddressFamily == AddressFamily.InterNetworkV6
                ? new IPAddress([.. address.GetAddressBytes()[..8], .. new byte[8]])
            : address;
        return ((source, null), (source, name.GetHashCode(StringComparison.OrdinalIgnoreCase)));
    }
}
