using BikeDispatch.Beliefs;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Messages;
using NodaTime;

namespace BikeDispatch.Dispatching.Stations;

/// <summary>A change of a station's stock: above zero, bikes came.</summary>
internal readonly record struct StockChange(Instant At, int Bikes);

/// <summary>A van's move that the station's counts have not shown in full. The names are stored.</summary>
/// <param name="At">When the van reported it.</param>
/// <param name="Bikes">The part that no count has shown.</param>
internal readonly record struct UnshownMove(Instant At, int Bikes)
{
    /// <summary>The earliest that the work can have begun. Older counts cannot show any of it.</summary>
    public Instant? From { get; init; }

    /// <summary>The claimed time of the last count after <see cref="At"/> that still lacked some of it.</summary>
    public Instant? LackedAt { get; init; }

    /// <summary>A count has come that must know of it, so it is no longer believed. It is only watched.</summary>
    public bool IsSettled { get; init; }
}

/// <summary>
/// The believed number of one kind of bike at one station: its last count, plus what that count cannot know.
/// </summary>
/// <remarks>
/// A van knows how many bikes it moved, but only roughly when. A count knows the stock, but at a time that may be
/// earlier than it claims. So each change of the count that may be a van's is matched with a move in the same
/// direction, whichever is reported first, and those bikes count once. What is left of a move is added to the count,
/// until a count comes that is newer than the move by more than the feed's lag.
/// </remarks>
internal sealed class BikeCount
{
    private const int MostChangesKept = 64;

    private static readonly Duration LongestLag = Duration.FromSeconds(FeedLagLearner.LongestLagSeconds);

    public Stamp LastStatus { get; set; } = Stamp.None;

    public int Reported { get; set; }

    /// <summary>The time of the last count that differed from the one before.</summary>
    public Instant? ChangedAt { get; set; }

    /// <summary>Oldest first.</summary>
    public List<UnshownMove> Moves { get; init; } = [];

    /// <summary>Reported changes that no rider is known to have made, and that no van has claimed yet.</summary>
    public List<StockChange> Unclaimed { get; init; } = [];

    /// <summary>Whether a move is believed although a count claims to be newer.</summary>
    public bool DoubtsLastCount => Moves.Count > 0 && Moves.Exists(move => !move.IsSettled && move.At <= LastStatus.At);

    public int Believed()
    {
        var bikes = Reported;
        foreach (var move in Moves)
            bikes += move.IsSettled ? 0 : move.Bikes;
        return Math.Max(0, bikes);
    }

    /// <param name="lag">Is told how late each move showed.</param>
    public void OnStatus(int bikes, StatusCause? cause, Stamp stamp, FeedLagLearner lag)
    {
        var change = cause is StatusCause.Rental or StatusCause.Return ? 0 : bikes - Reported;
        if (Moves.Count > 0)
        {
            // A station that reports each event as it happens has no lag.
            var isPolled = cause is null or StatusCause.Poll;
            change = MatchWithMoves(change, stamp.At, isPolled ? lag : null);
            Settle(madeBy: stamp.At - Duration.FromSeconds(isPolled ? lag.AllowanceSeconds : 0));
        }
        if (change != 0)
        {
            if (Unclaimed.Count == MostChangesKept)
                Unclaimed.RemoveAt(0);
            Unclaimed.Add(new StockChange(stamp.At, change));
        }

        if (bikes != Reported || LastStatus == Stamp.None)
            ChangedAt = stamp.At;
        LastStatus = stamp;
        Reported = bikes;
    }

    /// <summary>Stops believing the moves up to a time, as far as a count has come since.</summary>
    public void SettleCountedMoves(Instant madeBy) => Settle(Instant.Min(madeBy, LastStatus.At));

    /// <summary>A van says that it changed the stock, at some time from <paramref name="from"/> on.</summary>
    public void OnVanMove(StockChange move, Instant from, FeedLagLearner lag)
    {
        // Even after a move of no bikes, so that undoing it does not bring back older changes.
        Unclaimed.RemoveAll(change => change.At < from);
        var unshown = move.Bikes;
        for (var i = 0; i < Unclaimed.Count && unshown != 0; i++)
        {
            var claimed = PartTowards(unshown, Unclaimed[i].Bikes);
            Unclaimed[i] = Unclaimed[i] with { Bikes = Unclaimed[i].Bikes - claimed };
            unshown -= claimed;
        }
        if (unshown == 0)
        {
            // One bike could as well be a rider's, and tells nothing of the lag.
            if (Math.Abs(move.Bikes) > 1)
                lag.Add(lagSeconds: 0);
            return;
        }

        // The list of a station that never reports must not grow without end.
        if (Moves.Count == MostChangesKept)
        {
            Moves[1] = Moves[1] with { Bikes = Moves[1].Bikes + (Moves[0].IsSettled ? 0 : Moves[0].Bikes) };
            Moves.RemoveAt(0);
        }
        var isSettled = LastStatus.At >= move.At + Duration.FromSeconds(lag.AllowanceSeconds);
        Moves.Add(new UnshownMove(move.At, unshown) { From = from, IsSettled = isSettled });
    }

    /// <summary>
    /// Takes back a move. What the station itself showed of it stays true, for the van to claim again.
    /// </summary>
    public void UndoVanMove(StockChange move)
    {
        var shown = move.Bikes + Unclaimed.Sum(change => change.Bikes);
        var index = Moves.FindLastIndex(other => other.At == move.At);
        if (index >= 0)
        {
            shown -= Moves[index].Bikes;
            Moves.RemoveAt(index);
        }
        Unclaimed.Clear();
        if (shown != 0)
            Unclaimed.Add(move with { Bikes = shown });
    }

    /// <summary>As much of a change as goes in a move's direction, and is not more than the move.</summary>
    private static int PartTowards(int move, int change) => Math.Clamp(change, Math.Min(0, move), Math.Max(0, move));

    /// <returns>The part of the change that is no known move's.</returns>
    private int MatchWithMoves(int change, Instant at, FeedLagLearner? lag)
    {
        // A settled move that never showed must not take the place of a later one.
        Moves.RemoveAll(move => move.IsSettled && at - move.At > LongestLag);
        for (var i = 0; i < Moves.Count; i++)
        {
            var move = Moves[i];
            if (at < move.From)
                continue;
            var shown = PartTowards(move.Bikes, change);
            change -= shown;
            Moves[i] = move with { Bikes = move.Bikes - shown, LackedAt = at > move.At ? at : null };
            if (shown == move.Bikes && at - move.At <= LongestLag)
                lag?.Add((int)((move.LackedAt ?? move.At) - move.At).TotalSeconds);
        }
        Moves.RemoveAll(move => move.Bikes == 0);
        return change;
    }

    private void Settle(Instant madeBy)
    {
        for (var i = 0; i < Moves.Count; i++)
        {
            if (Moves[i].At <= madeBy)
                Moves[i] = Moves[i] with { IsSettled = true };
        }
    }
}
