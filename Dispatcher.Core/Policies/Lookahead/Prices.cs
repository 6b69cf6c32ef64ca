using BikeDispatch.Cities;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The operator's costs, scaled so that those of service average 1. The tuning's prices then hold in any currency.
/// </summary>
internal readonly record struct Prices(
    float LostRental,
    float LostReturn,
    float HourEmpty,
    float HourFull,
    float Km,
    float Stop
)
{
    /// <summary>Sums of higher prices could overflow.</summary>
    private const double Highest = 1e6;

    public static Prices Default { get; } = Of(new Costs());

    public static Prices Of(Costs costs) =>
        new(
            Scale(costs.LostRental, costs),
            Scale(costs.LostReturn, costs),
            Scale(costs.HourEmpty, costs),
            Scale(costs.HourFull, costs),
            Scale(costs.Km, costs),
            Scale(costs.Stop, costs)
        );

    public static float Scale(double amount, Costs costs) => (float)Math.Min(amount / costs.ServiceUnit, Highest);

    /// <summary>For a stop and the drive to it.</summary>
    public float OfVisit(float km) => Stop + Km * km;
}
