using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching;

/// <summary>A change of a station's stock: above zero, bikes came.</summary>
internal readonly record struct StockChange(Instant At, int Bikes);

/// <summary>
/// What is believed of one station: its own last count, plus the vans' moves that it has yet to report. The same bikes may be
/// reported by both, in either order, and count once.
/// </summary>
internal sealed record StationState
{
    private const int ChangesKept = 64;

    public Stamp Last { get; set; } = Stamp.None;

    public int ReportedBikes { get; set; }

    public int? ReportedFreeStands { get; set; }

    public bool OutOfService { get; set; }

    /// <summary>Set by an override.</summary>
    public Moment? ClosedUntil { get; set; }

    /// <summary>Set when a driver skips it.</summary>
    public Moment? AvoidedUntil { get; set; }

    public SkipReason? SkipReason { get; set; }

    public int Priority { get; set; } = 1;

    /// <summary>The count of broken bikes, kept by the same rules. Null until one is reported.</summary>
    public StationState? Broken { get; set; }

    /// <summary>Broken bikes that a driver was asked for and left. No van is asked again until a shift starts.</summary>
    public int BrokenLeft { get; set; }

    /// <summary>Vans' moves that are newer than the last status.</summary>
    public List<StockChange> Provisional { get; init; } = [];

    /// <summary>Reported changes that no rider is known to have made, and that no van has claimed yet.</summary>
    public List<StockChange> Unclaimed { get; init; } = [];

    public int BelievedBikes()
    {
        var bikes = ReportedBikes;
        foreach (var move in Provisional)
            bikes += move.Bikes;
        return Math.Max(0, bikes);
    }

    public void Report(StationStatus status, Stamp stamp)
    {
        Count(status.Bikes, status.Cause, stamp);
        ReportedFreeStands = status.FreeStands;
        OutOfService = !status.InService;
        if (status.Broken > 0)
            Broken ??= new StationState();
        Broken?.Count(status.Broken, status.Cause, stamp);
    }

    private void Count(int bikes, StatusCause? cause, Stamp stamp)
    {
        var change = bikes - ReportedBikes;
        for (var i = Provisional.Count - 1; i >= 0; i--)
        {
            if (Provisional[i].At > stamp.At)
                continue;
            change -= Provisional[i].Bikes;
            Provisional.RemoveAt(i);
        }
        if (change != 0 && cause is not (StatusCause.Rental or StatusCause.Return))
        {
            if (Unclaimed.Count == ChangesKept)
                Unclaimed.RemoveAt(0);
            Unclaimed.Add(new StockChange(stamp.At, change));
        }
        Last = stamp;
        ReportedBikes = bikes;
    }

    /// <summary>A van that has stood here since <paramref name="arrivedAt"/> says that it changed the stock.</summary>
    public void VanMoved(StockChange move, Instant arrivedAt)
    {
        Unclaimed.RemoveAll(change => change.At < arrivedAt);
        var unreported = move.Bikes;
        for (var i = 0; i < Unclaimed.Count && unreported != 0; i++)
        {
            var claimed = Math.Clamp(Unclaimed[i].Bikes, Math.Min(0, unreported), Math.Max(0, unreported));
            Unclaimed[i] = Unclaimed[i] with { Bikes = Unclaimed[i].Bikes - claimed };
            unreported -= claimed;
        }
        if (unreported == 0 || move.At <= Last.At)
            return;
        // A station that never reports must not grow without end.
        if (Provisional.Count == ChangesKept)
        {
            Provisional[1] = Provisional[1] with { Bikes = Provisional[0].Bikes + Provisional[1].Bikes };
            Provisional.RemoveAt(0);
        }
        Provisional.Add(move with { Bikes = unreported });
    }

    /// <summary>Takes back a move. What the station has itself reported of it stays true, for the van to claim again.</summary>
    public void UndoMove(StockChange move)
    {
        var index = Provisional.FindLastIndex(other => other.At == move.At);
        var reported = move.Bikes - (index < 0 ? 0 : Provisional[index].Bikes) + Unclaimed.Sum(change => change.Bikes);
        if (index >= 0)
            Provisional.RemoveAt(index);
        Unclaimed.Clear();
        if (reported != 0)
            Unclaimed.Add(move with { Bikes = reported });
    }

    public StationState Copy() =>
        this with
        {
            Provisional = [.. Provisional],
            Unclaimed = [.. Unclaimed],
            Broken = Broken?.Copy(),
        };
}
