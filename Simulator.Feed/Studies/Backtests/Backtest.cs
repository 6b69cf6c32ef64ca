using BikeDispatch.Feed.Figures;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Backtests;

/// <summary>What really happened on some days, beside what the dispatcher would have done.</summary>
/// <param name="Study">Its variants are <see cref="Recorded"/>, and then the cells.</param>
/// <param name="Dates">The day of each of a variant's figures.</param>
internal sealed record Backtest(Study Study, IReadOnlyList<LocalDate> Dates)
{
    public const string Name = "backtest";

    public static readonly IReadOnlyList<Metric> HourMetrics = [Metric.HoursEmpty, Metric.HoursFull, Metric.Hours];

    public Variant Recorded => Study.Before;

    public Variant SameEffort => Study.After;

    /// <summary>The same effort, and then the city's roster if it has one.</summary>
    public IEnumerable<Variant> Cells => Study.Variants.Skip(1);

    /// <summary>The simulator with the real vans' stops. It shows how far the simulator is from the street.</summary>
    public required Variant RealStops { get; init; }

    public required Variant NoVans { get; init; }

    public required bool StopsAreInferred { get; init; }

    /// <summary>Why the real gain may be smaller, or larger.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>The figures that counts can tell.</summary>
    public IEnumerable<Metric> Metrics =>
        [.. HourMetrics, Metric.Stops, Metric.BikesMoved, .. Recorded.HasServiceRules ? new[] { Metric.Fines } : []];

    /// <summary>Per day.</summary>
    public static double VanHoursOf(Variant cell) => cell.Result.Days.Average(day => day.VanSeconds) / Seconds.PerHour;
}
