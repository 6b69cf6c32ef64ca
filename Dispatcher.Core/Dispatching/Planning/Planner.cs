using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Dispatching.Vans;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Planning;

/// <summary>Runs the policy, and turns the tours that changed into new versions of plans.</summary>
internal sealed class Planner(
    Forecast forecast,
    IPolicy policy,
    StockView stock,
    FleetTracker fleet,
    Roster roster,
    PaceLearner pace
)
{
    /// <summary>After this long, a van that has not started no longer keeps stations from the vans that have.</summary>
    private const int NoShowSeconds = 15 * Seconds.PerMinute;

    private readonly City city = forecast.City;
    private readonly Plan[] plans = [.. forecast.City.VanIndices.Select(Plan.Initial)];
    private readonly GreedyPolicy fallback = new();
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
        if (outlook is null || now < outlook.Start || now >= outlook.Midnight)
        {
            var date = city.Calendar.DateOf(now);
            var weather = Weather?.Day == city.Calendar.StartOf(date) ? Weather.Weather : Demand.Weather.Unknown;
            outlook = forecast.From(date, weather);
        }
        return outlook;
    }

    public void Restore(Plan plan) => plans[plan.Van.Value] = plan;

    /// <summary>Forgets the weather, and empties every plan as a new version.</summary>
    public PlanningResult Reset(PlanningRequest request)
    {
        Weather = null;
        var result = new PlanningResult();
        foreach (var van in city.VanIndices)
            Issue(van, [], request, result);
        return result;
    }

    public PlanningResult Replan(PlanningRequest request)
    {
        var result = new PlanningResult();
        var tours = OpenTours(request, result);
        if (request.UseFallback || !TryPolicy(tours, request))
        {
            // A policy that took too long may still be writing to its tours, so the fallback gets new ones.
            tours = OpenTours(request, result);
            RunFallback(tours, request, result);
        }
        foreach (var tour in tours)
        {
            try
            {
                Publish(tour, request, result);
            }
            catch (Exception error)
            {
                GiveUp(tour.Van, error, request, result);
            }
        }
        return result;
    }

    /// <summary>Brings the trigger van's plan up to date as it follows it, without asking the policy.</summary>
    public PlanningResult Retime(PlanningRequest request, int bikesUnloaded)
    {
        var van = request.Trigger!.Value;
        var result = new PlanningResult();
        try
        {
            var tour = OpenTour(van, fleet[van], request);
            tour.Retime(bikesUnloaded);
            if (CloseIfChanged(tour) is { } stops)
            {
                new StopReasons(stock, tour, request.Now).CarryOver(stops);
                Issue(van, stops, request, result, tour.Break);
            }
        }
        catch (Exception error)
        {
            GiveUp(van, error, request, result);
        }
        return result;
    }

    /// <summary>A tour for each van on duty or yet to start. Any other van's plan is emptied.</summary>
    private List<Tour> OpenTours(PlanningRequest request, PlanningResult result)
    {
        var anyOnDuty = false;
        var anyDueToStart = false;
        foreach (var van in city.VanIndices)
        {
            var state = fleet[van];
            anyOnDuty |= state.Report.OnDuty;
            anyDueToStart |= !state.Report.OnDuty && roster.Next(van, state, request.Now)?.From <= request.Now;
        }

        var tours = new List<Tour>();
        var depotBikes = stock.Bikes(Place.Depot);
        foreach (var van in city.VanIndices)
        {
            var state = fleet[van];
            if (!state.Report.OnDuty)
            {
                var duty = anyOnDuty || anyDueToStart ? roster.Next(van, state, request.Now) : null;
                if (duty is null || (anyOnDuty && request.Now - duty.Value.From > NoShowSeconds))
                {
                    if (!plans[van.Value].IsEmpty)
                        Issue(van, [], request, result);
                    continue;
                }
                var kept = state.Report.Cargo.Bikes;
                var cargo = new Cargo(city.VanAt(van).StartingLoadWith(kept, depotBikes));
                depotBikes -= cargo.Bikes - kept;
                state = AsItWillStart(state, duty.Value, cargo);
            }
            tours.Add(OpenTour(van, state, request));
        }
        return tours;
    }

    private static VanState AsItWillStart(VanState state, Duty duty, Cargo cargo) =>
        new VanState(state.Report with { Cargo = cargo }, state.Orders).WithShiftStarted(duty);

    private Tour OpenTour(VanIndex van, VanState state, PlanningRequest request)
    {
        var window = roster.BreakOf(van, state.Duty, request.Now);
        return new Tour(city, pace.Travel, state, plans[van.Value], stock, window, request.Now)
        {
            Due = request.IsDue(van),
        };
    }

    private bool TryPolicy(List<Tour> tours, PlanningRequest request)
    {
        try
        {
            Run(policy, tours, request);
            return true;
        }
        catch (PolicyFailedException)
        {
            return false;
        }
    }

    /// <summary>
    /// If even the fallback fails, it plans each van alone. Only a van that it still fails on is given up.
    /// </summary>
    private void RunFallback(List<Tour> tours, PlanningRequest request, PlanningResult result)
    {
        if (FallbackError(tours, request) is null)
            return;
        foreach (var tour in tours.ToArray())
        {
            if (FallbackError([tour], request) is not { } error)
                continue;
            tours.Remove(tour);
            GiveUp(tour.Van, error, request, result);
        }
    }

    private Exception? FallbackError(List<Tour> tours, PlanningRequest request)
    {
        try
        {
            Run(fallback, tours, request);
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    /// <summary>A van on a break is kept from the policy, so that its work goes to the others.</summary>
    private void Run(IPolicy chosen, List<Tour> tours, PlanningRequest request)
    {
        var working = tours.FindAll(tour => !tour.IsOnBreak);
        if (working.Count > 0)
        {
            chosen.Replan(
                new Epoch(city, request.Now, stock, OutlookAt(request.Now), working)
                {
                    Travel = pace.Travel,
                    Trigger = request.Trigger,
                }
            );
        }
    }

    private void Publish(Tour tour, PlanningRequest request, PlanningResult result)
    {
        if (tour.Due && !tour.Rewritten)
            tour.Rewrite();
        if (!tour.Rewritten)
            return;
        tour.PutOrderedStopFirst(keepPinnedCount: tour.Report.Phase == VanPhase.Working && tour.Van != request.Trigger);
        if (CloseIfChanged(tour) is not { } stops)
            return;
        new StopReasons(stock, tour, request.Now).Explain(stops, OutlookAt(request.Now));
        Issue(tour.Van, stops, request, result, tour.Break);
    }

    /// <returns>Null if the tour asks of the driver what the published plan does.</returns>
    private static Stop[]? CloseIfChanged(Tour tour)
    {
        tour.Close();
        var same = tour.Stops.Count == tour.Published.Count && tour.HasBreakAsPublished;
        for (var i = 0; same && i < tour.Stops.Count; i++)
            same = tour.Stops[i].AsksSameAs(tour.Published[i]) && IsMarkedRightly(tour, i);
        return same ? null : [.. tour.Stops];
    }

    /// <summary>The driver must see when a stop becomes an order, or stops being one.</summary>
    private static bool IsMarkedRightly(Tour tour, int index) =>
        (tour.Published[index].Why.Kind == ReasonKind.Ordered) == tour.IsOrderedStop(tour.Stops, index);

    /// <summary>An old route could send the driver back to a stop that is done, so the van is told to wait.</summary>
    private void GiveUp(VanIndex van, Exception error, PlanningRequest request, PlanningResult result)
    {
        result.Failures.Add(new PlanningFailure(van, error));
        if (!plans[van.Value].IsEmpty)
            Issue(van, [], request, result);
    }

    private void Issue(
        VanIndex van,
        Stop[] stops,
        PlanningRequest request,
        PlanningResult result,
        PlannedBreak? rest = null
    )
    {
        var plan = new Plan(van, plans[van.Value].Version + 1, request.Now, request.MessageId, stops) { Break = rest };
        plans[van.Value] = plan;
        result.Changed.Add(plan);
    }
}
