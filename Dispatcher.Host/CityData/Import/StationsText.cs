using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>The cells of stations.csv, for editing. Columns that we do not know are kept as they are.</summary>
internal sealed class StationsText
{
    private readonly List<string> header;
    private readonly Dictionary<Column, int> cellOf;

    public StationsText(InputFile file, Column[] columns)
    {
        using var table = Table.Open(file, CityLimits.StationsBytes, columns, NullLogger.Instance);
        header = [.. table.Header.Names];
        cellOf = columns.ToDictionary(column => column, table.CellOf);
        while (table.Next())
            Rows.Add([.. Enumerable.Range(0, header.Count).Select(table.Text)]);
    }

    /// <summary>A row can be shorter than the header. Its other cells are then empty.</summary>
    public List<List<string>> Rows { get; } = [];

    /// <summary>Adds the column if the file lacks it, unless the text is empty.</summary>
    public void Set(List<string> row, Column column, string text)
    {
        if (cellOf[column] == Table.Absent)
        {
            if (text.Length == 0)
                return;
            cellOf[column] = header.Count;
            header.Add(column.Name);
        }
        while (row.Count < header.Count)
            row.Add("");
        row[cellOf[column]] = text;
    }

    public string ToCsv() => string.Concat(Rows.Prepend(header).Select(LineOf));

    private string LineOf(List<string> row)
    {
        var cells = Enumerable.Range(0, header.Count).Select(cell => row.ElementAtOrDefault(cell) ?? "");
        return string.Join(',', cells.Select(CsvText.Cell)) + "\n";
    }
}
