using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Plans;

namespace BikeDispatch.Demand;

/// <summary>
/// One station's stock under mean demand. The balance is returns less rentals. The stock follows the balance, but stays
/// between 0 and the stands. Times are slots of the outlook, with their fraction.
/// </summary>
internal readonly ref struct StockForecast(Outlook outlook, Place station, int stands)
{
    private readonly ReadOnlySpan<float> rentals = outlook.Rentals(station);
    private readonly ReadOnlySpan<float> returns = outlook.Returns(station);

    /// <summary>Returns less rentals over a whole slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Net(int slot) => returns[slot] - rentals[slot];

    /// <summary>Returns less rentals over the part of a slot that lies between two times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Net(int slot, float from, float to) =>
        Net(slot) * (float.MinNative(to, slot + 1) - float.MaxNative(from, slot));

    /// <summary>The stock after a change. A station over its capacity takes no bike, but keeps those it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float After(float bikes, float change) =>
        float.MinNative(float.MaxNative(bikes + change, 0), float.MaxNative(bikes, stands));

    /// <summary>The rentals in a change that would take the stock below <paramref name="least"/>, if above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float RentalsBelow(float least, float bikes, float change) =>
        float.MinNative(bikes, least) - (bikes + change);

    /// <summary>The returns in a change that would take the stock above <paramref name="most"/>, if above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float ReturnsAbove(float most, float bikes, float change) =>
        bikes + change - float.MaxNative(bikes, most);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float StockAt(float to, float bikes, float from)
    {
        for (var slot = (int)from; slot < to && slot < Outlook.Slots; slot++)
            bikes = After(bikes, Net(slot, from, to));
        return bikes;
    }

    /// <param name="planned">The vans' stops at this station, in order of arrival.</param>
    public float StockAt(float to, float bikes, float from, ReadOnlySpan<Stop> planned)
    {
        foreach (var stop in planned)
        {
            var arrival = Math.Max(from, outlook.SlotsTo(stop.ArriveAt));
            if (arrival > to)
                break;
            bikes = After(StockAt(arrival, bikes, from), stop.Bikes);
            from = arrival;
        }
        return StockAt(to, bikes, from);
    }

    /// <summary>The bikes left before the station is empty, or the stands left before it is full.</summary>
    public float Margin(Shortage shortage, float bikes) =>
        shortage == Shortage.Empty ? bikes : Math.Max(0, stands - bikes);

    /// <summary>When riders make the station empty or full, if they do so between two times and no van comes.</summary>
    public float? RunsOutAt(Shortage shortage, float bikes, float from, float to)
    {
        for (var slot = (int)from; slot < to && slot < Outlook.Slots; slot++)
        {
            var change = Net(slot, from, to);
            var usedPerSlot = shortage == Shortage.Empty ? -Net(slot) : Net(slot);
            if (usedPerSlot > 0 && Math.Abs(change) >= Margin(shortage, bikes))
                return Math.Max(slot, from) + Margin(shortage, bikes) / usedPerSlot;
            bikes = After(bikes, change);
        }
        return null;
    }

    /// <summary>The riders who find the station empty, or full, between two times if no van comes.</summary>
    public float RidersTurnedAway(Shortage shortage, float bikes, float from, float to)
    {
        var riders = 0f;
        for (var slot = (int)from; slot < to && slot < Outlook.Slots; slot++)
        {
            var change = Net(slot, from, to);
            var beyond =
                shortage == Shortage.Empty
                    ? RentalsBelow(least: 0, bikes, change)
                    : ReturnsAbove(stands, bikes, change);
            riders += Math.Max(0, beyond);
            bikes = After(bikes, change);
        }
        return riders;
    }
}
