using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Shortages;

/// <summary>
/// One station's shortages up to a horizon, as the paper defines them. With alertness Δ, it is short of bikes while it
/// holds at most Δ and the balance falls, and short of stands while at most Δ are free and the balance rises.
/// </summary>
/// <remarks>The loops are optimised at once, since a whole study can be over before the JIT gets to them.</remarks>
internal readonly ref struct ShortageForecast
{
    private readonly StockForecast stock;
    private readonly Place station;
    private readonly int horizon;
    private readonly float safeLeast;
    private readonly float safeMost;

    public ShortageForecast(Outlook outlook, Place station, int stands, int alertness, int horizon)
    {
        stock = new StockForecast(outlook, station, stands);
        this.station = station;
        this.horizon = horizon;
        safeLeast = Math.Clamp((stands - 1) / 2, 0, alertness);
        safeMost = stands - safeLeast;
    }

    public StockForecast Stock => stock;

    /// <summary>The first shortage. It lasts until the stock is back in the safe range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ExpectedShortage? First(float bikes, float from)
    {
        var start = 0f;
        var end = 0f;
        var amount = 0f;
        var kind = Shortage.Empty;
        for (var slot = (int)from; slot < horizon; slot++)
        {
            var change = stock.Net(slot, from, horizon);
            var atRisk = AtRisk(bikes, change);
            bikes = stock.After(bikes, change);
            if (amount > 0 && (kind == Shortage.Full ? bikes < safeMost : bikes > safeLeast))
                break;
            if (atRisk <= 0)
                continue;
            if (amount == 0)
            {
                start = slot + 1 - atRisk / Math.Abs(stock.Net(slot));
                kind = change > 0 ? Shortage.Full : Shortage.Empty;
            }
            end = slot + 1;
            amount += atRisk;
        }
        return amount > 0 ? new ExpectedShortage(station, kind, start, end, amount) : null;
    }

    /// <summary>The requests at risk in all shortages from a time on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Amount(float bikes, float from)
    {
        var amount = 0f;
        for (var slot = (int)from; slot < horizon; slot++)
        {
            var change = stock.Net(slot, from, horizon);
            amount += AtRisk(bikes, change);
            bikes = stock.After(bikes, change);
        }
        return amount;
    }

    /// <summary>How much the amount falls if a van unloads bikes; below zero, loads them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Reduction(float bikes, int unloaded, float at)
    {
        var withVisit = stock.After(bikes, unloaded);
        var reduction = 0f;
        // Once both stocks have met at a bound, their futures are the same.
        for (var slot = (int)at; slot < horizon && withVisit != bikes; slot++)
        {
            var change = stock.Net(slot, at, horizon);
            reduction += AtRisk(bikes, change) - AtRisk(withVisit, change);
            bikes = stock.After(bikes, change);
            withVisit = stock.After(withVisit, change);
        }
        return reduction;
    }

    /// <summary>The stock that postpones the next shortage most. Where several do, the middle one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int BestStock(float at)
    {
        // The range of stocks that stay safe narrows as time goes on, until one is left.
        var least = safeLeast;
        var most = safeMost;
        var balance = 0f;
        for (var slot = (int)at; slot < horizon; slot++)
        {
            balance += stock.Net(slot, at, horizon);
            if (safeLeast - balance > least)
            {
                least = MathF.Ceiling(safeLeast - balance);
                if (least >= most)
                    return (int)most;
            }
            if (safeMost - balance < most)
            {
                most = MathF.Floor(safeMost - balance);
                if (most <= least)
                    return (int)least;
            }
        }
        return (int)((least + most) / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float AtRisk(float bikes, float change)
    {
        var rentals = StockForecast.RentalsBelow(safeLeast, bikes, change);
        var returns = StockForecast.ReturnsAbove(safeMost, bikes, change);
        return float.MaxNative(0, float.MaxNative(rentals, returns));
    }
}
