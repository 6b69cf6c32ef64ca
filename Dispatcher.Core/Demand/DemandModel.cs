using BikeDispatch.Time;

namespace BikeDispatch.Demand;

/// <summary>A city's demand for each type of day.</summary>
internal sealed class DemandModel(IReadOnlyDictionary<DayKind, DayRates> rates)
{
    /// <summary>The same rates on every day.</summary>
    public static DemandModel Always(DayRates rates) => new(Enum.GetValues<DayKind>().ToDictionary(kind => kind, _ => rates));

    public DayRates For(DayType type) => rates[type.Kind];
}
