namespace BikeDispatch.Host.Reports;

internal sealed record ChartLine(string Name, IReadOnlyList<ChartPoint> Points);
