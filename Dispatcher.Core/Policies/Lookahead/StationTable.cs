using System.Numerics;
using System.Runtime.CompilerServices;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// One station's expected cost to come, by slot and stock. Times are slots of the outlook, with their fraction.
/// </summary>
internal sealed class StationTable
{
    /// <summary>The day, and six hours for routes that run past midnight. Later times read as the last slot.</summary>
    public const int Slots = DayRates.Slots + 24;

    // Each row starts with the station's running totals, so that one look at a station touches little memory.
    private const int BalanceColumn = 0;
    private const int TrafficColumn = 1;
    private const int LeastCostColumn = 2;
    private const int FirstCostColumn = 3;

    private readonly int rowLength;
    private readonly float[] cells;

    /// <param name="highestStock">The stands, or more for a station that is over its capacity.</param>
    public StationTable(int stands, int highestStock, ReadOnlySpan<float> rentals, ReadOnlySpan<float> returns)
    {
        Stands = stands;
        rowLength = FirstCostColumn + highestStock + 1;
        cells = new float[(Slots + 1) * rowLength + Vector<float>.Count];

        var balance = 0f;
        var traffic = 0f;
        for (var slot = 0; slot < Slots; slot++)
        {
            balance += returns[slot] - rentals[slot];
            traffic += returns[slot] + rentals[slot];
            cells[(slot + 1) * rowLength + BalanceColumn] = balance;
            cells[(slot + 1) * rowLength + TrafficColumn] = traffic;
        }
    }

    public int Stands { get; }

    /// <summary>By scope of the service rules. Null where the station is in no cluster.</summary>
    public FineExposure?[] Exposures { get; set; } = [];

    /// <summary>The costs from a stock of 0 up. The span runs past the row, so a whole vector can be read.</summary>
    public ReadOnlySpan<float> Costs(int slot) => cells.AsSpan(slot * rowLength + FirstCostColumn);

    public float Cost(float at, int bikes) => Interpolate(at, FirstCostColumn + bikes);

    /// <summary>The cost at the best stock.</summary>
    public float LeastCost(float at) => Interpolate(at, LeastCostColumn);

    /// <summary>Expected returns less rentals since midnight.</summary>
    public float Balance(float at) => Interpolate(at, BalanceColumn);

    /// <summary>Expected returns and rentals since midnight.</summary>
    public float Traffic(float at) => Interpolate(at, TrafficColumn);

    public void SetCosts(int slot, ReadOnlySpan<float> costs, float leastCost)
    {
        costs.CopyTo(cells.AsSpan(slot * rowLength + FirstCostColumn));
        cells[slot * rowLength + LeastCostColumn] = leastCost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Slot, float Fraction) Split(float at)
    {
        if (at < 0)
            return (Slot: 0, Fraction: 0);
        if (at >= Slots)
            return (Slot: Slots - 1, Fraction: 1);
        var slot = float.ConvertToIntegerNative<int>(at);
        return (slot, at - slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Interpolate(float at, int column)
    {
        var (slot, fraction) = Split(at);
        var index = slot * rowLength + column;
        return cells[index] + fraction * (cells[index + rowLength] - cells[index]);
    }
}
