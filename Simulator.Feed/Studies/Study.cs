using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>The answer to one of the planner's questions, in a form that text, JSON, CSV and reports can all be made from.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Finding">The answer in a sentence or two.</param>
/// <param name="Before">With <paramref name="After"/>, the two variants that the finding compares. They may be the same.</param>
internal sealed record Study(
    string Name,
    string Question,
    string Finding,
    IReadOnlyList<Variant> Variants,
    Variant Before,
    Variant After
)
{
    /// <summary>The variants by row and column, where they have two settings.</summary>
    public Grid? Grid { get; init; }

    public IReadOnlyList<Listing> Listings { get; init; } = [];

    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>Vans to paste into city.json.</summary>
    public IReadOnlyList<Van>? Roster { get; init; }
}

/// <summary>One thing that was tried, and how it did.</summary>
internal sealed record Variant(City City, Result Result)
{
    public string Label => Result.Name;

    /// <summary>What sets it apart, as JSON keys with text, numbers or booleans.</summary>
    public IReadOnlyList<(string Key, object Value)> Settings { get; init; } = [];

    /// <summary>The variant that it is compared with, on the same scenarios. Null for a baseline.</summary>
    public Variant? Baseline { get; init; }

    public Estimate? Difference(Metric metric) => Baseline is null ? null : Result.Minus(Baseline.Result, metric);
}

/// <param name="Cells">By row and then column; null where nothing was tried.</param>
internal sealed record Grid(
    string RowTitle,
    string ColumnTitle,
    IReadOnlyList<string> Rows,
    IReadOnlyList<string> Columns,
    IReadOnlyList<IReadOnlyList<Variant?>> Cells
);

/// <summary>A table of advice by station. Cells are text or whole numbers.</summary>
internal sealed record Listing(
    string Key,
    string Title,
    IReadOnlyList<(string Key, string Label)> Columns,
    IReadOnlyList<IReadOnlyList<object>> Rows
);
