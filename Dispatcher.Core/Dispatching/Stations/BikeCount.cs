using BikeDispatch.Beliefs;
using BikeDispatch.Messages;
using NodaTime;

namespace BikeDispatch.Dispatching.Stations;

/// <summary>A change of a station's stock: above zero, bikes came.</summary>
internal readonly record struct StockChange(Instant At, int Bikes);

/// <summary>
/// The believed number of one kind of bike at one station: its own last count, plus the vans' moves that it has yet to
/// report. The station and a van may both report the same bikes, in either order. They count once.
/// </summary>
internal sealed class BikeCount
{
    private const int MostChangesKept = 64;

    public Stamp LastStatus { get; set; } = Stamp.None;

    public int Reported { get; set; }

    /// <summary>Vans' moves that are newer than the last status.</summary>
    public List<StockChange> Provisional { get; init; } = [];

    /// <summary>Reported changes that no rider is known to have made, and that no van has claimed yet.</summary>
    public List<StockChange> Unclaimed { get; init; } = [];

    public int Believed()
    {
        var bikes = Reported;
        foreach (var move in Provisional)
            bikes += move.Bikes;
        return Math.Max(0, bikes);
    }

    public void OnStatus(int bikes, StatusCause? cause, Stamp stamp)
    {
        var unexplained = bikes - Reported;
        for (var i = Provisional.Count - 1; i >= 0; i--)
        {
            if (Provisional[i].At > stamp.At)
                continue;
            unexplained -= Provisional[i].Bikes;
            Provisional.RemoveAt(i);
        }
        if (unexplained != 0 && cause is not (StatusCause.Rental or StatusCause.Return))
        {
            if (Unclaimed.Count == MostChangesKept)
                Unclaimed.RemoveAt(0);
            Unclaimed.Add(new StockChange(stamp.At, unexplained));
        }
        LastStatus = stamp;
        Reported = bikes;
    }

    /// <summary>A van that has stood here since <paramref name="arrivedAt"/> says that it changed the stock.</summary>
    public void OnVanMove(StockChange move, Instant arrivedAt)
    {
        Unclaimed.RemoveAll(change => change.At < arrivedAt);
        var unreported = move.Bikes;
        for (var i = 0; i < Unclaimed.Count && unreported != 0; i++)
        {
            var claimed = Math.Clamp(Unclaimed[i].Bikes, Math.Min(0, unreported), Math.Max(0, unreported));
            Unclaimed[i] = Unclaimed[i] with { Bikes = Unclaimed[i].Bikes - claimed };
            unreported -= claimed;
        }
        if (unreported == 0 || move.At <= LastStatus.At)
            return;
        // The list of a station that never reports must not grow without end.
        if (Provisional.Count == MostChangesKept)
        {
            Provisional[1] = Provisional[1] with { Bikes = Provisional[0].Bikes + Provisional[1].Bikes };
            Provisional.RemoveAt(0);
        }
        Provisional.Add(move with { Bikes = unreported });
    }

    /// <summary>
    /// Takes back a move. What the station itself reported of it stays true, for the van to claim again.
    /// </summary>
    public void UndoVanMove(StockChange move)
    {
        var reported = move.Bikes + Unclaimed.Sum(change => change.Bikes);
        var index = Provisional.FindLastIndex(other => other.At == move.At);
        if (index >= 0)
        {
            reported -= Provisional[index].Bikes;
            Provisional.RemoveAt(index);
        }
        Unclaimed.Clear();
        if (reported != 0)
            Unclaimed.Add(move with { Bikes = reported });
    }
}
