using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>Sends each van where it saves most expected cost, soonest. docs/policies.md explains how.</summary>
internal sealed class LookaheadPolicy : IPolicy
{
    /// <summary>A route made earlier than this before a shift would be out of date by its start.</summary>
    private const int PreviewSeconds = Seconds.PerHour;

    private readonly Func<Outlook, CostTables> tablesOf;
    private readonly Discount discount;
    private readonly StationEstimates estimates;
    private readonly RouteSearch search;

    private LookaheadPolicy(
        City city,
        Tuning tuning,
        Neighbours neighbours,
        Discount discount,
        Func<Outlook, CostTables> tablesOf
    )
    {
        this.tablesOf = tablesOf;
        this.discount = discount;
        estimates = new StationEstimates(city, tuning);
        search = new RouteSearch(city, tuning, estimates, neighbours, discount);
    }

    /// <summary>Builds what all the dispatchers of a city share. A day's tables live as long as its outlook.</summary>
    public static PolicyFactory Prepare(City city, Tuning tuning)
    {
        var neighbours = new Neighbours(city, tuning.Neighbours);
        var discount = new Discount(tuning.RouteMinutes);
        var tablesByOutlook = new ConditionalWeakTable<Outlook, Lazy<CostTables>>();
        return () => new LookaheadPolicy(city, tuning, neighbours, discount, TablesOf);

        CostTables TablesOf(Outlook outlook) => tablesByOutlook.GetValue(outlook, BuildOnce).Value;

        Lazy<CostTables> BuildOnce(Outlook outlook) => new(() => new CostTables(city, outlook, tuning));
    }

    public void Replan(Epoch epoch)
    {
        var isEstimated = false;
        foreach (var tour in epoch.Tours)
        {
            var startsMuchLater = !tour.Report.OnDuty && tour.ReadyAt - epoch.Now > PreviewSeconds;
            if (!tour.Due || startsMuchLater)
                continue;
            if (!isEstimated)
                estimates.Update(epoch, tablesOf(epoch.Outlook));
            isEstimated = true;
            estimates.NoteOtherVans(tour, epoch, discount);
            search.Plan(epoch, tour);
            if (tour.OwedBreak is { } window)
                tour.PreferredBreakStart = tablesOf(epoch.Outlook).QuietTimes.BestStart(window, epoch.Now);
        }
    }
}
