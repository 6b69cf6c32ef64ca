using System.Runtime.CompilerServices;
using BikeDispatch.Plans;

namespace BikeDispatch.Demand;

/// <summary>
/// The paper's forecasts for one station: the balance of returns less rentals, and the stock, which follows the balance but is
/// censored at 0 and at the capacity. Times are slots of the outlook, with their fraction.
/// </summary>
internal readonly ref struct StockForecast(Outlook outlook, int station, int stands)
{
    private readonly ReadOnlySpan<float> rentals = outlook.Rentals(station);
    private readonly ReadOnlySpan<float> returns = outlook.Returns(station);

    /// <summary>Returns less rentals over a whole slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Net(int slot) => returns[slot] - rentals[slot];

    /// <summary>Returns less rentals between two times, whatever the stock.</summary>
    public float Balance(float from, float to)
    {
        var balance = 0f;
        for (var slot = (int)from; slot < to && slot < Outlook.Slots; slot++)
            balance += Net(slot) * Overlap(slot, from, to);
        return balance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float StockAt(float to, float stock, float from)
    {
        for (var slot = (int)from; slot < to && slot < Outlook.Slots; slot++)
            stock = Censor(stock, Net(slot) * Overlap(slot, from, to));
        return stock;
    }

    /// <param name="planned">The vans' stops at this station, in order of arrival.</param>
    public float StockAt(float to, float stock, float from, ReadOnlySpan<Stop> planned)
    {
        foreach (var stop in planned)
        {
            var at = Math.Max(from, outlook.SlotsTo(stop.ArriveAt));
            if (at > to)
                break;
            stock = Censor(StockAt(at, stock, from), stop.Bikes);
            from = at;
        }
        return StockAt(to, stock, from);
    }

    /// <summary>The stock after a change. A station that is over its capacity takes no bike, but keeps those that it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Censor(float stock, float change) =>
        float.MinNative(float.MaxNative(stock + change, 0), float.MaxNative(stock, stands));

    /// <summary>The part of a slot that lies between two times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Overlap(int slot, float from, float to) =>
        float.MinNative(to, slot + 1) - float.MaxNative(from, slot);
}
