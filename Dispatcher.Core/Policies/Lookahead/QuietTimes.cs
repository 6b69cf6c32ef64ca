using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>When a van is missed least: where the riders unbalance the stations least, for each van on duty.</summary>
internal sealed class QuietTimes
{
    /// <summary>Vans work ahead of the riders, so those who come this soon after a break count too.</summary>
    private const int SlotsAhead = 2;

    private readonly Outlook outlook;
    private readonly float[] workPerVan = new float[Outlook.Slots];

    public QuietTimes(City city, Outlook outlook)
    {
        this.outlook = outlook;
        foreach (var station in city.StationPlaces)
        {
            var stock = new StockForecast(outlook, station, city.StationAt(station).Capacity);
            for (var slot = 0; slot < Outlook.Slots; slot++)
                workPerVan[slot] += Math.Abs(stock.Net(slot)) * (float)city.StationAt(station).Weight;
        }

        var duties = city
            .Vans.SelectMany(van => van.DutiesOn(outlook.Date.PlusDays(-1), days: 4, city.Calendar))
            .ToList();
        for (var slot = 0; slot < Outlook.Slots; slot++)
        {
            var at = outlook.StartOf(slot);
            workPerVan[slot] /= Math.Max(1, duties.Count(duty => duty.From <= at && at < duty.To));
        }
    }

    /// <summary>The start of the slot, from now on, at which a break costs least. Among equals, the first.</summary>
    public Moment BestStart(BreakWindow window, Moment now)
    {
        var slotCount = (window.Seconds + DayRates.SlotSeconds - 1) / DayRates.SlotSeconds + SlotsAhead;
        var first = Math.Max(0, (int)outlook.SlotsTo(Moment.Max(now, window.From)));
        var last = Math.Min(Outlook.Slots - slotCount, (int)outlook.SlotsTo(window.LatestStart));
        var best = first;
        var leastWork = float.MaxValue;
        for (var slot = first; slot <= last; slot++)
        {
            var work = 0f;
            foreach (var inSlot in workPerVan.AsSpan(slot, slotCount))
                work += inSlot;
            if (work < leastWork)
            {
                best = slot;
                leastWork = work;
            }
        }
        return outlook.StartOf(best);
    }
}
