using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.Formats.Times;

/// <summary>The columns that together hold one time in each row of a table.</summary>
internal interface ITimeColumns
{
    /// <summary>The cell with the date, which an error names.</summary>
    int DateCell { get; }

    bool TryRead(Table row, DateOrder order, out WrittenTime time);
}
