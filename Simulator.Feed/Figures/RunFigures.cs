namespace BikeDispatch.Feed.Figures;

/// <summary>What happened in one scenario.</summary>
internal sealed class RunFigures
{
    public List<DayFigures> Days { get; } = [];

    public DayFigures Today => Days[^1];

    /// <summary>How long each decision took. Unlike the rest, this differs from run to run.</summary>
    public List<float> DecisionMs { get; } = [];
}
