namespace BikeDispatch.Host.Formats.Tables;

/// <summary>The ways in which databases and statistics programs write that a cell has no value.</summary>
internal static class MissingValue
{
    public static bool Matches(ReadOnlySpan<char> cell) =>
        cell is "" or "NULL" or "null" or "\\N" or "NA" or "N/A" or "#N/A" or "NaN" or "nan" or "None";
}
