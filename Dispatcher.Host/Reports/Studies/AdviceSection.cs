using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A study's advice by station: the largest changes, with the others folded away.</summary>
internal static class AdviceSection
{
    private const int RowsShown = 15;

    public static ReportSection Of(StationAdvice advice)
    {
        var first = Table(advice, advice.Rows.Take(RowsShown));
        if (advice.Rows.Count <= RowsShown)
            return new ReportSection(advice.Title, "The largest changes come first.", first);

        var others = Table(advice, advice.Rows.Skip(RowsShown));
        return new ReportSection(
            advice.Title,
            $"The {RowsShown} largest changes, of {advice.Rows.Count} stations.",
            first,
            Html.Folded($"Show the other {advice.Rows.Count - RowsShown}", others)
        );
    }

    private static Html Table(StationAdvice advice, IEnumerable<IReadOnlyList<object>> rows)
    {
        // The name goes first, since the first cell is the heading of its row.
        var columns = advice.Columns.Index().OrderBy(column => column.Item.Key == "name" ? 0 : 1).ToList();
        var header = columns.Select(column => column.Item.Label);
        var cells = rows.Select(row => columns.Select(column => $"{row[column.Index]}").ToArray());
        return ReportPage.Table(header, cells);
    }
}
