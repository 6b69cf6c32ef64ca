namespace BikeDispatch.Host.Formats.Times;

/// <summary>How a file writes dates whose year comes last.</summary>
internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
}
