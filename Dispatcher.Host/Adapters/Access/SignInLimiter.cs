using System.Net;
using System.Net.Sockets;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>
/// Slows guessing. It counts the tries under each key, such as an address or a name, for one minute from the first.
/// Safe on any thread.
/// </summary>
/// <param name="maxKeys">Tries under further keys are not counted, so that a flood cannot fill the memory.</param>
internal sealed class SignInLimiter(TimeProvider time, int triesPerKey, int maxKeys = int.MaxValue)
{
    public static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private const int Ipv6NetworkBytes = 8;

    private readonly Lock sync = new();
    private readonly Dictionary<string, Tries> triesByKey = [];
    private long cleanedAt = time.GetTimestamp();

    /// <summary>One IPv6 subscriber has a whole /64, so its addresses share a key.</summary>
    public static string AddressKey(IPAddress? address)
    {
        if (address is { AddressFamily: AddressFamily.InterNetworkV6, IsIPv4MappedToIPv6: false })
            return Convert.ToHexString(address.GetAddressBytes(), 0, Ipv6NetworkBytes);
        return $"{address?.MapToIPv4()}";
    }

    /// <summary>A hash, because a name that a stranger typed may be very long, or may be a password.</summary>
    public static string NameKey(string name) => Secrets.HashToken(name.ToUpperInvariant());

    public bool HasTriesLeft(string key)
    {
        lock (sync)
            return (CurrentTries(key)?.Count ?? 0) < triesPerKey;
    }

    /// <summary>Counts a try.</summary>
    /// <returns>Whether it is within the limit.</returns>
    public bool TryUse(string key) => Add(key) <= triesPerKey;

    /// <summary>Counts a try.</summary>
    /// <returns>The key's tries in this minute, or zero if there is no room for another key.</returns>
    public int Add(string key)
    {
        lock (sync)
        {
            RemoveExpired();
            if (triesByKey.Count >= maxKeys && !triesByKey.ContainsKey(key))
                return 0;
            var before = CurrentTries(key) ?? new Tries(Count: 0, FirstAt: time.GetTimestamp());
            var after = before with { Count = before.Count + 1 };
            triesByKey[key] = after;
            return after.Count;
        }
    }

    private Tries? CurrentTries(string key) =>
        triesByKey.TryGetValue(key, out var tries) && !IsExpired(tries.FirstAt) ? tries : null;

    private bool IsExpired(long timestamp) => time.GetElapsedTime(timestamp) >= Window;

    private void RemoveExpired()
    {
        if (!IsExpired(cleanedAt))
            return;
        cleanedAt = time.GetTimestamp();
        foreach (var (key, tries) in triesByKey)
        {
            if (IsExpired(tries.FirstAt))
                triesByKey.Remove(key);
        }
    }

    private readonly record struct Tries(int Count, long FirstAt);
}
