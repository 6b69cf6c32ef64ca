using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching;

/// <summary>Runs the policy at an epoch, and turns the tours that changed into new versions of plans.</summary>
internal sealed class Planner(Forecast forecast, IPolicy policy, Roster roster)
{
    /// <summary>After this long, a van that has not started no longer keeps stations from the vans that have.</summary>
    private const int NoShowSeconds = 15 * Seconds.PerMinute;

    private readonly City city = forecast.City;
    private readonly Tour[] tours = [.. forecast.City.Vans.Select((_, van) => new Tour(forecast.City, van))];
    private readonly Plan[] plans = [.. forecast.City.Vans.Select((_, van) => new Plan(van, 0, default, "", []))];
    private readonly List<Tour> resting = [];
    private readonly GreedyPolicy fallback = new();
    private List<Tour> active = [];
    private Outlook? outlook;

    public DayWeather? Weather
    {
        get;
        set
        {
            field = value;
            outlook = null;
        }
    }

    public IReadOnlyList<Plan> Plans => plans;

    public Outlook OutlookAt(Moment now)
    {
        if (outlook is not null && now >= outlook.Start && now < outlook.Midnight)
            return outlook;
        var date = city.Calendar.DateOf(now);
        return outlook = forecast.From(
            date,
            Weather?.Day == city.Calendar.StartOf(date) ? Weather.Weather : Demand.Weather.Unknown
        );
    }

    public void Restore(Plan plan) => plans[plan.Van] = plan;

    /// <summary>Empties every plan, each as a new version.</summary>
    public List<Plan> Clear(Cause cause) => [.. Enumerable.Range(0, plans.Length).Select(van => Issue(van, [], cause))];

    /// <param name="dueVan">The van that the epoch is about, or null for all.</param>
    public List<Plan> Replan(Stock stock, Fleet fleet, Cause cause, int? dueVan)
    {
        var changed = new List<Plan>();
        stock.Reopen(cause.Now);
        OpenTours(stock, fleet, cause, dueVan, changed);
        try
        {
            Ask(cause.FallBack ? fallback : policy, stock, cause, dueVan);
        }
        catch (PolicyFailedException)
        {
            // A policy that overran may still be writing to its tours, so it keeps them.
            active = [];
            for (var van = 0; van < tours.Length; van++)
                tours[van] = new Tour(city, van);
            OpenTours(stock, fleet, cause, dueVan, changed);
            Ask(fallback, stock, cause, dueVan);
        }
        active.AddRange(resting);
        foreach (var tour in active)
        {
            if (tour.Due && !tour.Rewritten)
                tour.Rewrite();
            if (tour.Rewritten && tour.State.Phase != VanPhase.OnBreak)
                tour.ObeyOrder(keepCount: tour.State.Phase == VanPhase.Working && tour.Van != dueVan);
            if (!tour.Rewritten || ChangedStops(tour) is not { } stops)
                continue;
            Stop? underWay =
                tour.State.Phase == VanPhase.Working && tour.PublishedPinnedBikes != 0 && stops[0].Bikes != 0
                    ? tour.Published[0]
                    : null;
            new Reasons(city, stock, cause.Now).Explain(stops, OutlookAt(cause.Now), underWay, tour.State.Order);
            changed.Add(Issue(tour.Van, stops, cause));
        }
        return changed;
    }

    /// <summary>Brings one van's plan up to date as it follows it, without asking the policy.</summary>
    public List<Plan> Retime(int van, VanState state, Stock stock, int unloaded, Cause cause)
    {
        tours[van].Open(state, plans[van].Stops, stock, cause.Now, due: true);
        tours[van].Retime(unloaded);
        if (ChangedStops(tours[van]) is not { } stops)
            return [];
        new Reasons(city, stock, cause.Now).Keep(stops, plans[van].Stops);
        return [Issue(van, stops, cause)];
    }

    private void Ask(IPolicy asked, Stock stock, Cause cause, int? dueVan)
    {
        if (active.Count > 0)
            asked.Replan(new Epoch(city, cause.Now, stock, OutlookAt(cause.Now), active) { Trigger = dueVan });
    }

    private void OpenTours(Stock stock, Fleet fleet, Cause cause, int? dueVan, List<Plan> changed)
    {
        bool anyOnDuty = false;
        bool anyRostered = false;
        for (var van = 0; van < tours.Length; van++)
        {
            anyOnDuty |= fleet[van].OnDuty;
            anyRostered |= !fleet[van].OnDuty && roster.Next(van, cause.Now, fleet[van])?.From <= cause.Now;
        }

        active.Clear();
        resting.Clear();
        var depotBikes = stock.Bikes(city.DepotPlace);
        for (var van = 0; van < tours.Length; van++)
        {
            var state = fleet[van];
            if (!state.OnDuty)
            {
                var duty = anyOnDuty || anyRostered ? roster.Next(van, cause.Now, state) : null;
                if (duty is null || (anyOnDuty && cause.Now - duty.Value.From > NoShowSeconds))
                {
                    if (plans[van].Stops.Count > 0)
                        changed.Add(Issue(van, [], cause));
                    continue;
                }
                state = state with { Duty = duty.Value, Load = Math.Min(depotBikes, city.Vans[van].StartingLoad) };
                depotBikes -= state.Load;
            }
            tours[van].Open(state, plans[van].Stops, stock, cause.Now, due: dueVan is null || dueVan == van);
            (state.Phase == VanPhase.OnBreak ? resting : active).Add(tours[van]);
        }
    }

    /// <summary>Closes a tour. Null if it asks of the driver what the published plan does.</summary>
    private static Stop[]? ChangedStops(Tour tour)
    {
        tour.Close();
        var same = tour.Stops.Count == tour.Published.Count;
        for (var i = 0; same && i < tour.Stops.Count; i++)
            same = tour.Stops[i].AsksSameAs(tour.Published[i]);
        return same ? null : [.. tour.Stops];
    }

    private Plan Issue(int van, Stop[] stops, Cause cause) =>
        plans[van] = new Plan(van, plans[van].Version + 1, cause.Now, cause.MessageId, stops);
}

/// <param name="Day">The midnight at which the day starts.</param>
internal sealed record DayWeather(Moment Day, Weather Weather);

/// <summary>When, and on which message, plans are being changed.</summary>
/// <param name="FallBack">Whether the greedy rule plans in place of the policy.</param>
internal readonly record struct Cause(Moment Now, string MessageId, bool FallBack = false);
