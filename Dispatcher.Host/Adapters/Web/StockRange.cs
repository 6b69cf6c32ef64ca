using BikeDispatch.Demand;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>The chance of each stock at one station, as riders come at random at the forecast's rates and vans make their stops.</summary>
internal sealed class StockRange
{
    /// <summary>Stocks further than this from the present one are left out, which bounds the work for any reported count.</summary>
    private const int Reach = 500;
    private const double RidersPerStep = 0.05;
    private const int MostSteps = 2_000;

    private readonly Outlook outlook;
    private readonly int station;
    private readonly int stands;
    private readonly int least;
    private double[] chances;
    private double[] next;
    private Moment now;

    public StockRange(Outlook outlook, int station, int bikes, int stands, Moment now)
    {
        this.outlook = outlook;
        this.station = station;
        this.stands = stands;
        this.now = now;
        least = Math.Max(0, bikes - Reach);
        chances = new double[Math.Clamp(stands, bikes, bikes + Reach) - least + 1];
        next = new double[chances.Length];
        chances[bikes - least] = 1;
    }

    public double Mean => least + chances.Select((chance, index) => chance * index).Sum();

    public int Quantile(double share)
    {
        var index = 0;
        for (var sum = chances[0]; sum < share && index < chances.Length - 1; )
            sum += chances[++index];
        return least + index;
    }

    public void Visit(Stop stop)
    {
        PassTo(stop.ArriveAt);
        Step(stop.Bikes, 1, 0, 0);
    }

    public void PassTo(Moment end)
    {
        while (now < end)
        {
            var slot = (int)((now - outlook.Start) / DayRates.SlotSeconds);
            var to = Moment.Min(end, outlook.StartOf(slot + 1));
            var share = (double)(to - now) / DayRates.SlotSeconds;
            var rentals = outlook.Rentals(station)[slot] * share;
            var returns = outlook.Returns(station)[slot] * share;
            var steps = Math.Min(MostSteps, Math.Ceiling((rentals + returns) / RidersPerStep));
            var parts = Math.Max(steps, rentals + returns);
            for (var step = 0; step < steps; step++)
                Step(1, returns / parts, -1, rentals / parts);
            now = to;
        }
    }

    private void Step(int change, double chance, int otherChange, double otherChance)
    {
        Array.Clear(next);
        for (var index = 0; index < chances.Length; index++)
        {
            var top = Math.Min(chances.Length - 1, Math.Max(index, stands - least));
            next[Math.Clamp(index + change, 0, top)] += chances[index] * chance;
            next[Math.Clamp(index + otherChange, 0, top)] += chances[index] * otherChance;
            next[index] += chances[index] * (1 - chance - otherChance);
        }
        (chances, next) = (next, chances);
    }
}
