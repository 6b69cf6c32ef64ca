namespace BikeDispatch.Host.Reports;

/// <param name="Total">Shown after the name, without shading.</param>
internal sealed record HeatRow(string Name, IReadOnlyList<double> Values, string Total);
