using System.Net;
using BikeDispatch.Host.Adapters.Access;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>How often a sign-in to the broker may fail in a minute. A successful one does not count.</summary>
internal sealed class BrokerSignInLimits(TimeProvider time)
{
    public const int FailuresPerAddress = 30;

    /// <summary>
    /// For one name at one address. It is lower, so that a device with an old token does not lock out the others
    /// behind the same router.
    /// </summary>
    public const int FailuresPerName = 5;

    private const int MaxAddresses = 10_000;

    private readonly SignInLimiter byAddress = new(time, FailuresPerAddress, MaxAddresses);
    private readonly SignInLimiter byName = new(time, FailuresPerName);

    public bool Allows(IPAddress address, string name) =>
        byAddress.HasTriesLeft(SignInLimiter.AddressKey(address)) && byName.HasTriesLeft(NameKey(address, name));

    /// <returns>Whether it is the first from this address within the minute.</returns>
    public bool AddFailure(IPAddress address, string name)
    {
        var failures = byAddress.Add(SignInLimiter.AddressKey(address));
        // Names are kept only for a counted address, which limits their number too.
        if (failures > 0)
            byName.Add(NameKey(address, name));
        return failures == 1;
    }

    private static string NameKey(IPAddress address, string name) =>
        $"{SignInLimiter.AddressKey(address)} {SignInLimiter.NameKey(name)}";
}
