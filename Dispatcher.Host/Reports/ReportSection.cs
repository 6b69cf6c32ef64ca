namespace BikeDispatch.Host.Reports;

/// <param name="Lead">A sentence on how to read it, or what it shows.</param>
internal sealed record ReportSection(string Title, string Lead, params Html[] Parts);
