using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Figures;

/// <summary>A figure per day.</summary>
/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Of">Its value, or NaN on a day for which it has none.</param>
internal sealed record Metric(string Key, string Label, Func<DayFigures, double> Of)
{
    public static readonly Metric HoursEmpty = new("hoursEmpty", "Hours empty", day =>
        (double)day.SecondsEmpty / Seconds.PerHour
    );
    public static readonly Metric HoursFull = new("hoursFull", "Hours full", day =>
        (double)day.SecondsFull / Seconds.PerHour
    );
    public static readonly Metric Hours = new("hours", "Hours empty or full", day =>
        (double)(day.SecondsEmpty + day.SecondsFull) / Seconds.PerHour
    );
    public static readonly Metric LostRentals = new("lostRentals", "Lost rentals", day => day.LostRentals);
    public static readonly Metric LostReturns = new("lostReturns", "Lost returns", day => day.LostReturns);
    public static readonly Metric Lost = new("lost", "Lost requests", day => day.LostRentals + day.LostReturns);
    public static readonly Metric Fines = new("fines", "Fines", day => day.Fines);
    public static readonly Metric Km = new("km", "Kilometres", day => day.Km);
    public static readonly Metric BikesMoved = new("bikesMoved", "Bikes moved", day => day.BikesMoved);
    public static readonly Metric MeanLoad = new("meanLoad", "Mean load", day =>
        (double)day.LoadSeconds / day.VanSeconds
    );
    public static readonly Metric Stops = new("stops", "Stops", day => day.Stops);
    public static readonly Metric NextStopChanges = new("nextStopChanges", "Next stop changed", day =>
        day.NextStopChanges
    );
    public static readonly Metric StopsPerShift = new("stopsPerShift", "Stops a shift", day =>
        Ratio(day.StationStops, day.Shifts)
    );
    public static readonly Metric UselessPercent = new("uselessPercent", "Stops that move nothing, %", day =>
        100 * Ratio(day.UselessStops, day.StationStops)
    );
    public static readonly Metric RepeatPercent = new("repeatPercent", "Stops that are repeats, %", day =>
        100 * Ratio(day.RepeatStops, day.StationStops)
    );
    public static readonly Metric LatePercent = new("latePercent", "Shifts that end late, %", day =>
        100 * Ratio(day.LateShifts, day.ShiftsEnded)
    );
    public static readonly Metric Walked = new("walked", "Riders who walked", day => day.Walked);
    public static readonly Metric BikesBroken = new("bikesBroken", "Bikes broken", day => day.BikesBroken);
    public static readonly Metric BrokenCollected = new("brokenCollected", "Broken bikes collected", day =>
        day.BrokenCollected
    );

    public static readonly IReadOnlyList<Metric> All =
    [
        HoursEmpty,
        HoursFull,
        Hours,
        LostRentals,
        LostReturns,
        Lost,
        Km,
        BikesMoved,
        MeanLoad,
        Stops,
        NextStopChanges,
        StopsPerShift,
        UselessPercent,
        RepeatPercent,
    ];

    /// <summary>The ratios that say how the drivers fare. Without stops or shifts, they have no value.</summary>
    public static readonly IReadOnlyList<Metric> OfDrivers =
    [
        StopsPerShift,
        UselessPercent,
        RepeatPercent,
        LatePercent,
    ];

    /// <summary>The usual metrics, with lateness, walking, broken bikes and fines if the city has them.</summary>
    public static IEnumerable<Metric> In(CityDefinition city) =>
        All.Concat(city.World.Street is not null || city.World.TravelSpread > 0 ? [LatePercent] : [])
            .Concat(city.World.WalkShare > 0 ? [Walked] : [])
            .Concat(city.World.BreakChance > 0 ? [BikesBroken, BrokenCollected] : [])
            .Concat(city.ServiceRules.Count > 0 ? [Fines] : []);

    private static double Ratio(int part, int whole) => whole == 0 ? double.NaN : (double)part / whole;
}
