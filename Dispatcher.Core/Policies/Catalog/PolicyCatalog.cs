using BikeDispatch.Demand;
using BikeDispatch.Policies.Lookahead;
using BikeDispatch.Policies.Shortages;

namespace BikeDispatch.Policies.Catalog;

/// <summary>A policy as named on the command line.</summary>
/// <param name="NeedsDemand">Whether it is useless without a demand model.</param>
internal sealed record PolicyChoice(string Name, bool NeedsDemand, Func<Forecast, PolicyFactory> Prepare)
{
    /// <summary>Whether it is the user's own program, and not built in.</summary>
    public bool IsProgram { get; init; }
}

internal static class PolicyCatalog
{
    public const string Default = "lookahead";

    private const int HighestAlertness = 5;

    public static readonly IReadOnlyList<PolicyChoice> All =
    [
        new("none", NeedsDemand: false, _ => () => new NonePolicy()),
        new("greedy", NeedsDemand: false, _ => () => new GreedyPolicy()),
        Shortage("shortage", ShortageOrder.Gsta, alertness: 1),
        new("lookahead", NeedsDemand: true, forecast => LookaheadPolicy.Prepare(forecast.City, new Tuning())),
    ];

    /// <summary>The paper's algorithm with each order and alertness, named like <c>shortage-fst-2</c>.</summary>
    private static IEnumerable<PolicyChoice> ShortageVariants =>
        from order in Enum.GetValues<ShortageOrder>()
        from alertness in Enumerable.Range(0, HighestAlertness + 1)
        select Shortage(order, alertness);

    public static PolicyChoice? FindOrNull(string name) =>
        All.Concat(ShortageVariants)
            .FirstOrDefault(policy => policy.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    public static PolicyChoice Find(string name)
    {
        if (FindOrNull(name) is { } found)
            return found;
        var names = string.Join(", ", All.Select(policy => policy.Name));
        throw new InputException(
            $"--policy: there is no policy \"{name}\". Choose from {names}, or a variant such as shortage-fst-2."
        );
    }

    public static PolicyChoice Shortage(ShortageOrder order, int alertness) =>
        Shortage($"shortage-{order}-{alertness}".ToLowerInvariant(), order, alertness);

    private static PolicyChoice Shortage(string name, ShortageOrder order, int alertness) =>
        new(name, NeedsDemand: true, _ => () => new ShortagePolicy(order, alertness));
}
