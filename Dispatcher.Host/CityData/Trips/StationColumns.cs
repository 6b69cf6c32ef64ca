using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>The columns about the station at one end. A single cell may be <see cref="Table.Absent"/>.</summary>
/// <param name="Cells">Those that may identify it, the most reliable first.</param>
/// <param name="Name">The one among them that may hold its name.</param>
internal sealed record StationColumns(int[] Cells, int Name, int Latitude, int Longitude)
{
    /// <summary>Those of <see cref="Cells"/> that may hold something else, going by their names.</summary>
    public int[] DoubtfulCells { get; init; } = [];

    /// <summary>The first of <see cref="Cells"/> that has a value in this row.</summary>
    public ReadOnlySpan<char> TextIn(Table row)
    {
        foreach (var cell in Cells)
        {
            if (!MissingValue.Matches(row[cell]))
                return row[cell];
        }
        return default;
    }
}
