using BikeDispatch.Demand;
using BikeDispatch.Policies.Lookahead;
using BikeDispatch.Policies.Shortages;

namespace BikeDispatch.Policies;

/// <summary>Makes one policy instance for each dispatcher. What the instances can share is built once, behind this.</summary>
internal delegate IPolicy PolicyFactory();

/// <summary>A policy as named on the command line.</summary>
/// <param name="NeedsDemand">Whether it is of any use without a demand model.</param>
internal sealed record PolicyChoice(string Name, bool NeedsDemand, Func<Forecast, PolicyFactory> Prepare);

internal static class PolicyCatalog
{
    public const string Default = "lookahead";

    public static readonly IReadOnlyList<PolicyChoice> All =
    [
        new("none", NeedsDemand: false, _ => () => new NonePolicy()),
        new("greedy", NeedsDemand: false, _ => () => new GreedyPolicy()),
        Shortage("shortage", ShortageOrder.Gsta, 1),
        new("lookahead", NeedsDemand: true, forecast => LookaheadPolicy.Prepare(forecast.City, new Tuning())),
    ];

    /// <summary>The paper's algorithm with each order and an alertness of 0 to 5, named like <c>shortage-fst-2</c>.</summary>
    private static IEnumerable<PolicyChoice> ShortageVariants =>
        Enum.GetValues<ShortageOrder>()
            .SelectMany(order => Enumerable.Range(0, 6).Select(alertness => Shortage(order, alertness)));

    public static PolicyChoice Find(string name) =>
        All.Concat(ShortageVariants)
            .FirstOrDefault(policy => policy.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"--policy: there is no policy \"{name}\". Choose from {string.Join(", ", All.Select(policy => policy.Name))}, or a variant such as shortage-fst-2."
        );

    public static PolicyChoice Shortage(ShortageOrder order, int alertness) =>
        Shortage($"shortage-{order}-{alertness}".ToLowerInvariant(), order, alertness);

    private static PolicyChoice Shortage(string name, ShortageOrder order, int alertness) =>
        new(name, NeedsDemand: true, _ => () => new ShortagePolicy(order, alertness));
}
