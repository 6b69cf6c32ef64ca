namespace BikeDispatch.Demand;

/// <summary>A city's demand for each type of day.</summary>
/// <param name="week">Monday to Sunday.</param>
internal sealed class DemandModel(IReadOnlyList<DayRates> week)
{
    /// <summary>The same rates on every day.</summary>
    public static DemandModel Always(DayRates rates) => new([.. Enumerable.Repeat(rates, 7)]);

    public DayRates For(DayType type) => week[(int)type.Day - 1];
}
