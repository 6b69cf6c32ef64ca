using BikeDispatch.Host.Storage;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Host.Runtime;

/// <summary>How the city is dispatched. These hold for a whole run of the service.</summary>
internal sealed record DispatchOptions(PolicyChoice Policy)
{
    public const int DefaultPolicySeconds = 10;

    public ClockSource Clock { get; init; }
    public TimeSpan PolicyTimeLimit { get; init; } = TimeSpan.FromSeconds(DefaultPolicySeconds);
}
