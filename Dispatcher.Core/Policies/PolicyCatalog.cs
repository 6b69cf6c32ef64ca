using BikeDispatch.Demand;

namespace BikeDispatch.Policies;

/// <summary>Makes one policy instance for each dispatcher. What the instances can share is built once, behind this.</summary>
internal delegate IPolicy PolicyFactory();

/// <summary>A policy as named on the command line.</summary>
/// <param name="NeedsDemand">Whether it is of any use without a demand model.</param>
internal sealed record PolicyChoice(string Name, bool NeedsDemand, Func<Forecast, PolicyFactory> Prepare);

internal static class PolicyCatalog
{
    public const string Default = "greedy";

    public static readonly IReadOnlyList<PolicyChoice> All =
    [
        new("none", NeedsDemand: false, _ => () => new NonePolicy()),
        new("greedy", NeedsDemand: false, _ => () => new GreedyPolicy()),
    ];

    public static PolicyChoice Find(string name) =>
        All.FirstOrDefault(policy => policy.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"--policy: there is no policy \"{name}\". Choose from {string.Join(", ", All.Select(policy => policy.Name))}.");
}
