using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Learning;

/// <summary>
/// Learns how much older polled counts are than they claim. Each sample is from one van's move that the station did
/// show in the end: for how long after the move its counts still lacked some of it.
/// </summary>
internal sealed class FeedLagLearner
{
    /// <summary>A move that has not shown after this long is not waited for.</summary>
    public const int LongestLagSeconds = 20 * Seconds.PerMinute;

    private const int SamplesKept = 25;
    private const int FewestSamples = 3;

    private readonly List<int> samples = [];

    /// <summary>In seconds, oldest first.</summary>
    public IReadOnlyList<int> Samples => samples;

    /// <summary>The usual lag. Null until a few moves have shown.</summary>
    public int? LagSeconds { get; private set; }

    /// <summary>
    /// For how long after a move a polled count may still lack it. Samples fall short of the lag by up to one poll, and
    /// a lag varies. Too long costs little, because a move is settled anyway once it shows.
    /// </summary>
    public int AllowanceSeconds =>
        LagSeconds is { } lag and > 0 ? Math.Min(LongestLagSeconds, lag * 3 / 2 + Seconds.PerMinute) : 0;

    public void Restore(IEnumerable<int> lags)
    {
        samples.Clear();
        LagSeconds = null;
        foreach (var lag in lags)
            Add(lag);
    }

    public void Add(int lagSeconds)
    {
        if (samples.Count == SamplesKept)
            samples.RemoveAt(0);
        samples.Add(lagSeconds);
        if (samples.Count >= FewestSamples)
            LagSeconds = (int)samples.Select(sample => (double)sample).Median();
    }
}
