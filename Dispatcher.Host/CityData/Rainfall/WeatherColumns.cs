using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using static BikeDispatch.Host.CityData.Rainfall.WeatherColumnNames;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>Which columns of a weather file hold the time, the precipitation and the place.</summary>
internal sealed class WeatherColumns
{
    private readonly Table table;

    /// <param name="amountName">The column that the user says holds the precipitation, if any.</param>
    public WeatherColumns(Table table, string? amountName)
    {
        this.table = table;
        var timeCells = FindTimeCells();
        if (timeCells.Length == 0)
            throw table.Error("there is a year, but no month and day. Give a file with a row for each day or hour.");
        Time = new MeasurementTimeColumns(timeCells);
        IsUtc = FoldedName(Time.DateCell).EndsWith("utc", StringComparison.Ordinal);
        AmountCell = amountName is null ? Find(AmountNamesWithUnits()) : Find([amountName]);
        DescriptionCell = Find(Descriptions);
        PlaceCells = [.. Places.Select(name => Find([name])).Where(cell => cell != Table.Absent).Distinct()];
        if (AmountCell == Table.Absent)
            return;
        var foldedName = FoldedName(AmountCell);
        AreRunningTotals = foldedName is "hourlyprecipitation" or "p01i" or "p01m";
        Unit = UnitStatedIn(foldedName);
    }

    public MeasurementTimeColumns Time { get; }

    public bool IsUtc { get; }

    public int AmountCell { get; }

    /// <summary>Null if the column's name states none.</summary>
    public RainUnit? Unit { get; }

    /// <summary>True if each amount is the total so far in its hour.</summary>
    public bool AreRunningTotals { get; }

    public int DescriptionCell { get; }

    public int[] PlaceCells { get; }

    /// <summary>The header is the first row with a column for the time and a column for rain.</summary>
    public static Column[] Required(string? amountName)
    {
        var time = new Column("date", [.. Times, .. Dates, .. Days, .. Years, "time", "zeit"]);
        var rain = amountName is null
            ? new Column("precipitation", [.. AmountNamesWithUnits(), .. Descriptions])
            : new Column(amountName);
        return [time, rain];
    }

    private static string[] AmountNamesWithUnits()
    {
        string[] endings = ["", .. RainUnit.All.SelectMany(unit => unit.Endings)];
        return [.. Amounts.SelectMany(name => endings.Select(ending => name + ending))];
    }

    private static RainUnit? UnitStatedIn(string foldedName)
    {
        if (foldedName == "p01i")
            return RainUnit.Inch;
        // "rain" ends in "in", so a unit counts only after a whole name.
        bool IsStated(string ending) => Amounts.Any(name => foldedName == Spelling.Fold(name) + ending);
        return RainUnit.All.FirstOrDefault(unit => unit.Endings.Any(IsStated));
    }

    private int[] FindTimeCells()
    {
        var wholeTime = Find(Times);
        if (wholeTime != Table.Absent)
            return [wholeTime];
        var dateCells = FindDateCells();
        var hour = Find(Hours);
        return hour == Table.Absent ? dateCells : [.. dateCells, hour];
    }

    private int[] FindDateCells()
    {
        var date = Find(Dates);
        if (date != Table.Absent)
            return [date];
        var year = Find(Years);
        var month = Find(Months);
        var day = Find(Days);
        if (day == Table.Absent)
            return [];
        // Without a year and a month beside it, "day" holds the whole date.
        return year == Table.Absent || month == Table.Absent ? [day] : [year, month, day];
    }

    private int Find(string[] names) =>
        table.Header.CellsOf(new Column(names[0], names[1..])).FirstOrDefault(Table.Absent);

    private string FoldedName(int cell) => Spelling.Fold(table.Header.Names[cell]);
}
