using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>What a station reported.</summary>
/// <param name="AfterGap">Whether the record broke off since its last count, so that the difference says little.</param>
internal readonly record struct Count(
    Moment At,
    int Bikes,
    int FreeStands,
    int Broken,
    bool InService,
    StatusCause? Cause,
    bool AfterGap
);

/// <summary>Bikes that a van unloaded, or below zero loaded, at some time from <paramref name="Since"/> to <paramref name="At"/>.</summary>
internal readonly record struct VanMove(Moment Since, Moment At, int Bikes);

/// <summary>One station's counts and the vans' moves there. What the vans do not explain is the riders'.</summary>
internal sealed class StationRecord
{
    private const int LongestLag = 10 * Seconds.PerMinute;

    public List<Count> Counts { get; } = [];

    public List<VanMove> Moves { get; } = [];

    /// <summary>Above zero, returns; below, rentals. A rental and a return between the same two counts hide each other.</summary>
    public IEnumerable<(Moment At, int Bikes)> RidersChanges()
    {
        var changes = new int[Counts.Count];
        for (var i = 1; i < changes.Length; i++)
        {
            changes[i] =
                Counts[i].Bikes
                - Counts[i - 1].Bikes
                + (Counts[i].Cause == StatusCause.Return ? Counts[i].Broken - Counts[i - 1].Broken : 0);
        }

        var times = Counts.ConvertAll(count => count.At);
        foreach (var move in Moves)
            TakeOut(move, changes, times);
        return Enumerable
            .Range(0, changes.Length)
            .Where(i =>
                changes[i] != 0
                && Counts[i] is { InService: true, Cause: not StatusCause.Van }
                && i > 0
                && Counts[i - 1].InService
            )
            .Where(i => !Counts[i].AfterGap || (IsRiders(i) && Math.Abs(changes[i]) == 1))
            .Select(i => (times[i], changes[i]));
    }

    private bool IsRiders(int count) => Counts[count].Cause is StatusCause.Rental or StatusCause.Return;

    /// <summary>The station may show a move before the driver reports it, or some minutes after.</summary>
    private void TakeOut(VanMove move, int[] changes, List<Moment> times)
    {
        var first = times.BinarySearch(move.Since) is var found && found < 0 ? ~found : found;
        while (first > 0 && times[first - 1] >= move.Since)
            first--;
        var left = move.Bikes;
        var next = -1;
        for (var i = first; i < changes.Length && left != 0; i++)
        {
            if (times[i] > move.At + LongestLag && next >= 0)
                break;
            if (IsRiders(i))
            {
                if (times[i] > move.At + LongestLag)
                    break;
                continue;
            }
            var shown = Math.Clamp(changes[i], Math.Min(0, left), Math.Max(0, left));
            changes[i] = changes[i] - shown;
            left = left - shown;
            if (times[i] < move.At)
                continue;
            next = next < 0 || shown != 0 ? i : next;
            if (left != move.Bikes)
                break;
        }
        // Riders who went the other way within the same poll hid the rest. A move of which nothing shows may never have happened.
        if (next >= 0 && left != move.Bikes)
            changes[next] -= left;
    }
}
