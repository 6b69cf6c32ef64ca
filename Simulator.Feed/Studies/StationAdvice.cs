namespace BikeDispatch.Feed.Studies;

/// <summary>A table with a row for each station, the largest change first. Cells are text or whole numbers.</summary>
/// <param name="Key">Its name in JSON, and in the name of its CSV file.</param>
internal sealed record StationAdvice(
    string Key,
    string Title,
    IReadOnlyList<(string Key, string Label)> Columns,
    IReadOnlyList<IReadOnlyList<object>> Rows
);
