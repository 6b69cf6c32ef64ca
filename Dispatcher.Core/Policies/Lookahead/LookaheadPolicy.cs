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
    private readonly StationEstimates survey;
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
        survey = new StationEstimates(city, tuning);
        search = new RouteSearch(city, tuning, survey, neighbours, discount);
    }

    /// <summary>Builds what all the dispatchers of a city share. A day's tables live as long as its outlook.</summary>
    public static PolicyFactory Prepare(City city, Tuning tuning)
    {
        var neighbours = new Neighbours(city, tuning.Neighbours);
        var discount = new Discount(tuning.RouteMinutes);
        var tables = new ConditionalWeakTable<Outlook, Lazy<CostTables>>();
        ConditionalWeakTable<Outlook, Lazy<CostTables>>.CreateValueCallback build = outlook =>
            new(() => new CostTables(city, outlook, tuning));
        return () =>
            new LookaheadPolicy(city, tuning, neighbours, discount, outlook => tables.GetValue(outlook, build).Value);
    }

    public void Replan(Epoch epoch)
    {
        var surveyed = false;
        for (var van = 0; van < epoch.Tours.Count; van++)
        {
            var tour = epoch.Tours[van];
            if (!tour.Due || (!tour.State.OnDuty && tour.ReadyAt - epoch.Now > PreviewSeconds))
                continue;
            if (!surveyed)
                survey.Take(epoch, tablesOf(epoch.Outlook));
            surveyed = true;
            survey.SeeFrom(tour, epoch, discount);
            search.Plan(epoch, tour);
        }
    }
}
