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

    private readonly City city;
    private readonly Tuning tuning;
    private readonly Neighbours neighbours;
    private readonly Func<Outlook, CostTables> tablesOf;
    private readonly StationEstimates estimates;
    private RouteSearch? search;

    private LookaheadPolicy(City city, Tuning tuning, Neighbours neighbours, Func<Outlook, CostTables> tablesOf)
    {
        this.city = city;
        this.tuning = tuning;
        this.neighbours = neighbours;
        this.tablesOf = tablesOf;
        estimates = new StationEstimates(city, tuning);
    }

    /// <summary>Builds what all the dispatchers of a city share. A day's tables live as long as its outlook.</summary>
    public static PolicyFactory Prepare(City city, Tuning tuning)
    {
        var neighbours = new Neighbours(city, tuning.Neighbours);
        var tablesByOutlook = new ConditionalWeakTable<Outlook, Lazy<CostTables>>();
        return () => new LookaheadPolicy(city, tuning, neighbours, TablesOf);

        CostTables TablesOf(Outlook outlook) => tablesByOutlook.GetValue(outlook, BuildOnce).Value;

        Lazy<CostTables> BuildOnce(Outlook outlook) => new(() => CostTables.For(city, outlook, tuning, neighbours));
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
            estimates.NoteOtherVans(tour, epoch);
            SearchFor(estimates.Tables.Scarcity).Plan(epoch, tour);
            if (tour.OwedBreak is { } window)
                tour.PreferredBreakStart = estimates.Tables.QuietTimes.BestStart(window, epoch.Now);
        }
    }

    private RouteSearch SearchFor(Scarcity scarcity)
    {
        var size = SearchSize.For(scarcity, city.Vans.Count, tuning);
        if (search?.Size != size)
            search = new RouteSearch(city, tuning, size, estimates, neighbours);
        return search;
    }
}
