using System.Collections.Concurrent;

namespace BikeDispatch.Host.Adapters.Programs;

/// <summary>What the rules made of one program's answers, over all scenarios. Any thread may add to it.</summary>
internal sealed class AnswerCounts
{
    private readonly ConcurrentDictionary<CorrectionReason, Correction> corrections = new();
    private long stopsAsked;

    /// <summary>A stop counts again in each answer that holds it.</summary>
    public long StopsAsked => Interlocked.Read(ref stopsAsked);

    public long Trimmed => Corrections.Sum(correction => correction.Trimmed);

    public long Dropped => Corrections.Sum(correction => correction.Dropped);

    public IReadOnlyList<Correction> Corrections => [.. corrections.Values.OrderBy(correction => correction.Reason)];

    public void AddStop() => Interlocked.Increment(ref stopsAsked);

    public void Add(Correction correction) =>
        corrections.AddOrUpdate(correction.Reason, correction, (_, earlier) => earlier.Plus(correction));
}
