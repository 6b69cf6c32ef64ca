using System.Runtime.CompilerServices;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Shortages;

/// <summary>A time with too few bikes for the rentals or, if <paramref name="OfStands"/>, too few stands for the returns.</summary>
/// <param name="Start">In slots of the outlook, as is the end.</param>
/// <param name="Amount">The requests at risk.</param>
internal readonly record struct Shortage(int Station, bool OfStands, float Start, float End, float Amount)
{
    public float Rate => Amount / Math.Max(End - Start, 1e-3f);
}

/// <summary>
/// One station's shortages up to a horizon. With alertness Δ, it is short of bikes while it holds at most Δ and the balance
/// falls, and short of stands while at most Δ are free and the balance rises.
/// </summary>
/// <remarks>The loops are compiled in full at once, since a whole study can be over before the JIT would get to them.</remarks>
internal readonly ref struct ShortageForecast
{
    private readonly StockForecast stock;
    private readonly int station;
    private readonly int horizon;
    private readonly float low;
    private readonly float high;

    public ShortageForecast(Outlook outlook, int station, int stands, int alertness, int horizon)
    {
        stock = new StockForecast(outlook, station, stands);
        this.station = station;
        this.horizon = horizon;
        low = Math.Clamp((stands - 1) / 2, 0, alertness);
        high = stands - low;
    }

    public StockForecast Stock => stock;

    /// <summary>The first shortage. It lasts until the stock is back in the safe range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Shortage? First(float bikes, float from)
    {
        var start = 0f;
        var end = 0f;
        var amount = 0f;
        var ofStands = false;
        for (var slot = (int)from; slot < horizon; slot++)
        {
            var change = stock.Net(slot) * StockForecast.Overlap(slot, from, horizon);
            var atRisk = AtRisk(bikes, change);
            bikes = stock.Censor(bikes, change);
            if (amount > 0 && (ofStands ? bikes < high : bikes > low))
                break;
            if (atRisk <= 0)
                continue;
            if (amount == 0)
            {
                start = slot + 1 - atRisk / Math.Abs(stock.Net(slot));
                ofStands = change > 0;
            }
            end = slot + 1;
            amount = amount + atRisk;
        }
        return amount > 0 ? new Shortage(station, ofStands, start, end, amount) : null;
    }

    /// <summary>The requests at risk in all shortages from a time on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Amount(float bikes, float from)
    {
        var amount = 0f;
        for (var slot = (int)from; slot < horizon; slot++)
        {
            var change = stock.Net(slot) * StockForecast.Overlap(slot, from, horizon);
            amount += AtRisk(bikes, change);
            bikes = stock.Censor(bikes, change);
        }
        return amount;
    }

    /// <summary>
    /// How much the amount falls if the stock is changed. Once both stocks have met at a bound, their futures are the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Reduction(float bikes, int by, float at)
    {
        var changed = stock.Censor(bikes, by);
        var reduction = 0f;
        for (var slot = (int)at; slot < horizon && changed != bikes; slot++)
        {
            var change = stock.Net(slot) * StockForecast.Overlap(slot, at, horizon);
            reduction += AtRisk(bikes, change) - AtRisk(changed, change);
            bikes = stock.Censor(bikes, change);
            changed = stock.Censor(changed, change);
        }
        return reduction;
    }

    /// <summary>The stock that postpones the next shortage most. Where several do, the middle one, which has most margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int BestStock(float at)
    {
        float least = low;
        float most = high;
        float balance = 0;
        for (var slot = (int)at; slot < horizon; slot++)
        {
            balance += stock.Net(slot) * StockForecast.Overlap(slot, at, horizon);
            if (low - balance > least && (least = MathF.Ceiling(low - balance)) >= most)
                return (int)most;
            if (high - balance < most && (most = MathF.Floor(high - balance)) <= least)
                return (int)least;
        }
        return (int)((least + most) / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float AtRisk(float bikes, float change) =>
        float.MaxNative(
            0,
            float.MaxNative(
                float.MinNative(bikes, low) - (bikes + change),
                bikes + change - float.MaxNative(bikes, high)
            )
        );
}
