namespace BikeDispatch.Host.Reports;

/// <param name="Spread">How far the line's band reaches above and below this point.</param>
internal readonly record struct ChartPoint(double Hour, double Value, double Spread = 0);
