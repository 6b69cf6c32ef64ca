using System.Numerics;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>One station's expected cost to come, by slot and stock. Times are slots of the outlook, with their fraction.</summary>
internal sealed class StationTable(int stands, int top)
{
    /// <summary>The day, and six hours for routes that run past midnight. Later times read as the last slot.</summary>
    public const int Slots = DayRates.Slots + 24;

    // Each row starts with the station's running totals, so that one look at a station touches little memory.
    private const int BalanceColumn = 0;
    private const int TrafficColumn = 1;
    private const int LeastColumn = 2;
    private const int Header = 3;

    private readonly int stride = Header + top + 1;
    private readonly float[] cells = new float[(Slots + 1) * (Header + top + 1) + Vector<float>.Count];

    public int Stands => stands;

    /// <summary>The highest stock in the table: the stands, or more for a station that is over its capacity.</summary>
    public int Top => top;

    /// <summary>The costs from a stock of 0 up. The span runs on past the row, so that a whole vector can always be read.</summary>
    public ReadOnlySpan<float> Costs(int slot) => cells.AsSpan(slot * stride + Header);

    public float Cost(float at, int bikes) => Blend(at, Header + bikes);

    /// <summary>The cost at the best stock.</summary>
    public float LeastCost(float at) => Blend(at, LeastColumn);

    /// <summary>Expected returns less rentals since midnight.</summary>
    public float Balance(float at) => Blend(at, BalanceColumn);

    /// <summary>Expected returns and rentals since midnight.</summary>
    public float Traffic(float at) => Blend(at, TrafficColumn);

    public void SetCosts(int slot, ReadOnlySpan<float> costs, float least)
    {
        costs.CopyTo(cells.AsSpan(slot * stride + Header));
        cells[slot * stride + LeastColumn] = least;
    }

    public void SetTotals(int slot, float balance, float traffic) =>
        (cells[slot * stride + BalanceColumn], cells[slot * stride + TrafficColumn]) = (balance, traffic);

    public static (int Slot, float Fraction) Split(float at) =>
        at < 0 ? (0, 0)
        : at < Slots && float.ConvertToIntegerNative<int>(at) is var slot ? (slot, at - slot)
        : (Slots - 1, 1);

    private float Blend(float at, int column)
    {
        var (slot, fraction) = Split(at);
        var index = slot * stride + column;
        return cells[index] + fraction * (cells[index + stride] - cells[index]);
    }
}
