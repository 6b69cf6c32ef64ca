using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Demand;

/// <summary>The stock expected at one time, and the range that holds it 8 times in 10.</summary>
internal readonly record struct StockEstimate(Moment At, double Mean, int Low, int High);

/// <summary>The chance of each stock at one station, as riders come at random and vans make their stops.</summary>
internal sealed class StockRange
{
    /// <summary>Stocks further than this from the present one are left out. It bounds the work for any count.</summary>
    private const int FarthestChange = 500;
    private const double RidersPerStep = 0.05;
    private const int MostStepsPerSlot = 2_000;
    private const int HorizonSeconds = 6 * Seconds.PerHour;
    private const double ChanceOfEachTail = 0.1;

    private readonly Outlook outlook;
    private readonly Place station;
    private readonly int stands;
    private readonly int lowestStock;
    private double[] chances;
    private double[] nextChances;
    private Moment now;

    public StockRange(Outlook outlook, Place station, int bikes, int stands, Moment now)
    {
        this.outlook = outlook;
        this.station = station;
        this.stands = stands;
        this.now = now;
        lowestStock = Math.Max(0, bikes - FarthestChange);
        var highestStock = Math.Clamp(stands, bikes, bikes + FarthestChange);
        chances = new double[highestStock - lowestStock + 1];
        nextChances = new double[chances.Length];
        chances[bikes - lowestStock] = 1;
    }

    private int SlotNow => (int)((now - outlook.Start) / DayRates.SlotSeconds);

    private double Mean => lowestStock + chances.Select((chance, index) => chance * index).Sum();

    /// <summary>Now, and at the start of each slot for the next six hours.</summary>
    /// <param name="stops">The vans' stops at this station, in order of arrival.</param>
    public List<StockEstimate> Forecast(IEnumerable<Stop> stops)
    {
        var toCome = new Queue<Stop>(stops);
        var end = now + HorizonSeconds;
        var estimates = new List<StockEstimate> { Estimate() };
        for (var slot = SlotNow + 1; outlook.StartOf(slot) <= end; slot++)
        {
            while (toCome.TryPeek(out var stop) && stop.ArriveAt <= outlook.StartOf(slot))
                Visit(toCome.Dequeue());
            PassTo(outlook.StartOf(slot));
            estimates.Add(Estimate());
        }
        return estimates;
    }

    private StockEstimate Estimate()
    {
        // A nearly certain stock leaves the mean just outside its quantiles.
        var mean = Math.Round(Mean, digits: 1);
        var low = Math.Min(Quantile(ChanceOfEachTail), (int)mean);
        var high = Math.Max(Quantile(1 - ChanceOfEachTail), (int)Math.Ceiling(mean));
        return new StockEstimate(now, mean, low, high);
    }

    /// <summary>The lowest stock that the station will not exceed with this chance.</summary>
    private int Quantile(double chance)
    {
        var index = 0;
        var sum = chances[0];
        while (sum < chance && index < chances.Length - 1)
        {
            index++;
            sum += chances[index];
        }
        return lowestStock + index;
    }

    /// <summary>Moves on to a van's arrival. The van moves as many of its bikes as the station allows.</summary>
    private void Visit(Stop stop)
    {
        PassTo(stop.ArriveAt);
        Array.Clear(nextChances);
        for (var index = 0; index < chances.Length; index++)
        {
            var highest = Math.Min(chances.Length - 1, Math.Max(index, stands - lowestStock));
            nextChances[Math.Clamp(index + stop.Bikes, 0, highest)] += chances[index];
        }
        (chances, nextChances) = (nextChances, chances);
    }

    private void PassTo(Moment end)
    {
        while (now < end)
        {
            var slot = SlotNow;
            var to = Moment.Min(end, outlook.StartOf(slot + 1));
            var partOfSlot = (double)(to - now) / DayRates.SlotSeconds;
            PassRiders(outlook.Rentals(station)[slot] * partOfSlot, outlook.Returns(station)[slot] * partOfSlot);
            now = to;
        }
    }

    private void PassRiders(double rentals, double returns)
    {
        var steps = Math.Min(MostStepsPerSlot, Math.Ceiling((rentals + returns) / RidersPerStep));
        // A step holds at most one rider, however busy the station is.
        var divisor = Math.Max(steps, rentals + returns);
        var chain = new StockChain(Down: (float)(rentals / divisor), Up: (float)(returns / divisor), stands);
        for (var step = 0; step < steps; step++)
        {
            chain.StepForward(chances, nextChances, lowestStock);
            (chances, nextChances) = (nextChances, chances);
        }
    }
}
