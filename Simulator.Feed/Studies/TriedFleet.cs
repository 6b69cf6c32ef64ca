using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>A number of shifts, and how the city did with them.</summary>
/// <param name="Shifts">On each of the days whose shifts the study changes.</param>
/// <param name="VanHours">The rostered hours of all shifts, as a mean over the days that are counted.</param>
internal sealed record TriedFleet(Variant Variant, int Shifts, double VanHours)
{
    public string Label => Variant.Label;

    public Result Result => Variant.Result;

    public int VansUsed => Variant.City.Vans.Count(van => van.Shifts.Count > 0);

    /// <summary>Null if it was not made by adding a shift.</summary>
    public AddedShift? Added { get; init; }

    /// <summary>How much higher a figure is than without the added shift.</summary>
    public Estimate Change(Metric metric) => Result.Minus(Added!.To.Result, metric);

    /// <summary>How much lower a figure is than without the added shift.</summary>
    public Estimate Saving(Metric metric) => Added!.To.Result.Minus(Result, metric);
}

/// <param name="To">The fleet without this shift.</param>
internal sealed record AddedShift(Shift Shift, TriedFleet To);
