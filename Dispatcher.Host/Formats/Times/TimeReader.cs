using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.Formats.Times;

/// <summary>
/// Reads the times in one table. At the first date such as 03/04/2025 it decides, for the whole table, whether the day
/// or the month comes first. A subclass can add what it knows about its kind of file.
/// </summary>
/// <param name="allColumns">Every time in a row.</param>
/// <param name="reopen">Opens the same table again, to search it. Null for a pipe.</param>
internal class TimeReader(Table table, ITimeColumns[] allColumns, Func<Table>? reopen)
{
    protected const string OrderIsUnclear = "could have the day or the month first, and no other date tells.";

    /// <summary>Unknown until a date has needed it.</summary>
    public DateOrder Order { get; protected set; }

    /// <summary>What to do if the table comes through a pipe.</summary>
    protected virtual string PipeAdvice => "Save it as a file.";

    /// <summary>What to say of a date that is valid only in the other order.</summary>
    protected virtual string OtherOrderProblem =>
        "has its day and month in the other order than dates elsewhere in the file. Write all as 2025-03-17.";

    /// <summary>Reads a time in the table's current row. False if it is no time in either order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(ITimeColumns columns, out WrittenTime time) =>
        columns.TryRead(table, Order, out time) || TryDecideOrderAndRead(columns, out time);

    /// <summary>The likelier order for a row whose dates are valid in both. Null if neither is likelier.</summary>
    protected virtual DateOrder? LikelierOrderOf(Table row) => null;

    /// <summary>The order to use when nothing in the table tells.</summary>
    protected virtual DateOrder AssumeOrder(Table row, int dateCell) =>
        throw row.Error(dateCell, $"{OrderIsUnclear} Write dates as 2025-03-17.");

    private static DateOrder? OnlyValidOrder(ITimeColumns columns, Table row)
    {
        var isValidDayFirst = columns.TryRead(row, DateOrder.DayFirst, out _);
        var isValidMonthFirst = columns.TryRead(row, DateOrder.MonthFirst, out _);
        if (isValidDayFirst == isValidMonthFirst)
            return null;
        return isValidDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
    }

    /// <summary>Countries that write dates with dots, as in 17.03.2025, put the day first.</summary>
    private static DateOrder? OrderOfDottedDate(ReadOnlySpan<char> date) =>
        date.IndexOf('.') is >= 0 and <= 2 ? DateOrder.DayFirst : null;

    private bool TryDecideOrderAndRead(ITimeColumns columns, out WrittenTime time)
    {
        if (Order == DateOrder.Unknown && IsValidInSomeOrder(columns))
        {
            Order = OnlyValidOrder(columns, table)
                ?? SearchWholeTable()
                ?? OrderOfDottedDate(table[columns.DateCell])
                ?? AssumeOrder(table, columns.DateCell);
        }
        if (columns.TryRead(table, Order, out time))
            return true;
        if (OnlyValidOrder(columns, table) is not null)
            throw table.Error(columns.DateCell, OtherOrderProblem);
        return false;
    }

    private bool IsValidInSomeOrder(ITimeColumns columns) =>
        columns.TryRead(table, DateOrder.DayFirst, out _) || columns.TryRead(table, DateOrder.MonthFirst, out _);

    /// <summary>The first date that is valid in only one order decides. If there is none, most rows decide.</summary>
    private DateOrder? SearchWholeTable()
    {
        if (reopen is null)
        {
            throw table.Error(
                $"the order of day and month takes a second reading, which a pipe does not allow. {PipeAdvice}"
            );
        }

        using var row = reopen();
        var dayFirstRows = 0;
        var monthFirstRows = 0;
        while (row.Next())
        {
            foreach (var columns in allColumns)
            {
                if (OnlyValidOrder(columns, row) is { } order)
                    return order;
            }
            var likelier = LikelierOrderOf(row);
            if (likelier == DateOrder.DayFirst)
                dayFirstRows++;
            else if (likelier == DateOrder.MonthFirst)
                monthFirstRows++;
        }
        if (dayFirstRows == monthFirstRows)
            return null;
        return dayFirstRows > monthFirstRows ? DateOrder.DayFirst : DateOrder.MonthFirst;
    }
}
