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
    public static Prices Of(Costs costs)
    {
        return new Prices(
            Scale(costs.LostRental),
            Scale(costs.LostReturn),
            Scale(costs.HourEmpty),
            Scale(costs.HourFull),
            Scale(costs.Km),
            Scale(costs.Stop)
        );

        float Scale(double cost) => (float)(cost / costs.ServiceUnit);
    }
}
