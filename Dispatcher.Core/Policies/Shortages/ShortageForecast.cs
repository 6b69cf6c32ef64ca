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
internal readonly ref struct ShortageForecast
{
    private readonly StockForecast stock;
    private readonly int station;
    private readonly int horizon;
    private readonly int low;
    private readonly int high;

    public ShortageForecast(Outlook outlook, int station, int stands, int alertness, int horizon)
    {
        stock = new StockForecast(outlook, station, stands);
        (this.station, this.horizon) = (station, horizon);
        low = Math.Clamp((stands - 1) / 2, 0, alertness);
        high = stands - low;
    }

    public StockForecast Stock => stock;

    /// <summary>The first shortage. It lasts until the stock is back in the safe range.</summary>
    public Shortage? First(float bikes, float from)
    {
        var (start, end, amount, ofStands) = (0f, 0f, 0f, false);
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
                (start, ofStands) = (slot + 1 - atRisk / Math.Abs(stock.Net(slot)), change > 0);
            (end, amount) = (slot + 1, amount + atRisk);
        }
        return amount > 0 ? new Shortage(station, ofStands, start, end, amount) : null;
    }

    /// <summary>The requests at risk in all shortages from a time on.</summary>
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

    /// <summary>The stock that postpones the next shortage most. Where several do, the middle one, which has most margin.</summary>
    public int BestStock(float at)
    {
        float least = low, most = high, balance = 0;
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

    private float AtRisk(float bikes, float change)
    {
        var beyond = change < 0 ? (bikes < low ? bikes : low) - (bikes + change) : bikes + change - (bikes > high ? bikes : high);
        return beyond > 0 ? beyond : 0;
    }
}
