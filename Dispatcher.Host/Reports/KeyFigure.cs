namespace BikeDispatch.Host.Reports;

/// <summary>A large number under a report's headline.</summary>
internal sealed record KeyFigure(string Value, string Label)
{
    public string Note { get; init; } = "";
}
