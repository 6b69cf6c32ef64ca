using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Trips have more ways to tell the order of day and month: an option, their lengths, the country.</summary>
internal sealed class TripTimeReader : TimeReader
{
    private const string OrderAdvice = "Write dates as 2025-03-17, or give fit --date-order day-first or month-first.";

    private readonly EventTimeColumns start;
    private readonly EventTimeColumns? end;
    private readonly TripFormat format;
    private readonly ILogger log;

    public TripTimeReader(
        Table table,
        EventTimeColumns start,
        EventTimeColumns? end,
        Func<Table>? reopen,
        TripFormat format,
        ILogger log
    )
        : base(table, end is null ? [start] : [start, end], reopen)
    {
        this.start = start;
        this.end = end;
        this.format = format;
        this.log = log;
        Order = format.Order;
    }

    protected override string PipeAdvice => "Save the trips as a file, or give fit --date-order.";

    protected override string OtherOrderProblem =>
        format.Order == DateOrder.Unknown
            ? base.OtherOrderProblem
            : "has its day and month in the other order than --date-order says. Change that option, or leave it out.";

    /// <summary>In the wrong order, a trip over midnight lasts a month.</summary>
    protected override DateOrder? LikelierOrderOf(Table row)
    {
        var isShortDayFirst = LastsUnderADay(row, DateOrder.DayFirst);
        var isShortMonthFirst = LastsUnderADay(row, DateOrder.MonthFirst);
        if (isShortDayFirst == isShortMonthFirst)
            return null;
        return isShortDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
    }

    protected override DateOrder AssumeOrder(Table row, int dateCell)
    {
        if (format.Country is null)
            throw row.Error(dateCell, $"{OrderIsUnclear} {OrderAdvice}");
        var isMonthFirst = format.Country is "US" or "CA" or "PR" or "PH";
        var assumption = $"The {(isMonthFirst ? "month" : "day")} is taken first, as in {format.Country}.";
        log.Warn(row.Error(dateCell, $"{OrderIsUnclear} {assumption} Is that wrong? {OrderAdvice}").Message);
        return isMonthFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;
    }

    private bool LastsUnderADay(Table row, DateOrder order) =>
        end is not null
        && start.TryRead(row, order, out var from)
        && end.TryRead(row, order, out var to)
        && to.Seconds - from.Seconds is >= 0 and < Seconds.PerDay;
}
