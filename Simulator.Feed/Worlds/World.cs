using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>
/// One run of a scenario, in whole seconds. It holds the truth, and the dispatcher only ever sees its messages. Within a second
/// come the riders, then the clock, then the vans in the city's order.
/// </summary>
internal sealed class World
{
    private const int ClockSeconds = 5 * Seconds.PerMinute;

    private readonly City city;
    private readonly Scenario scenario;
    private readonly Messenger messenger;
    private readonly Docks docks;
    private readonly Riders riders;
    private readonly SimulatedVan[] vans;
    private readonly RunFigures figures;
    private Moment now;
    private Moment nextClock;

    public World(City city, Scenario scenario, IDispatcherLink link)
    {
        (this.city, this.scenario) = (city, scenario);
        figures = new RunFigures(city);
        now = scenario.StartOfDay(0, city);
        nextClock = now + ClockSeconds;
        messenger = new Messenger(city, link, figures, plan => vans![plan.Van].Receive(plan));
        docks = new Docks(city, now, messenger, figures);
        riders = new Riders(city, scenario.Requests, docks, figures);
        vans = [.. city.Vans.Select(van => new SimulatedVan(city, van, DutiesOf(van), docks, messenger, figures))];
    }

    /// <summary>Every bike: at a station or the depot, on a van, or with a rider who will return it.</summary>
    public int Bikes => Enumerable.Range(0, city.DepotPlace + 1).Sum(docks.Bikes) + vans.Sum(van => van.Load) + riders.UnderWay;

    /// <param name="dayDone">Called after each simulated day.</param>
    public RunFigures Run(Action? dayDone = null, CancellationToken cancellation = default)
    {
        for (var day = 0; day < scenario.Days; day++)
        {
            figures.Days.Add(new DayFigures());
            if (day == 0)
                messenger.Reset(now);
            var midnight = scenario.StartOfDay(day + 1, city);
            RunUntil(midnight, cancellation);
            docks.CountTimeTo(midnight);
            foreach (var van in vans)
                van.CountLoadTo(midnight);
            dayDone?.Invoke();
        }
        return figures;
    }

    private void RunUntil(Moment end, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var (van, vanAt) = NextVan();
            var at = Moment.Min(vanAt, nextClock);
            // A status changes no plan, so the riders can run on without another look at the vans.
            for (var riderAt = riders.NextAt; riderAt <= at && riderAt < end; riderAt = riders.NextAt)
                riders.Act(now = riderAt);
            if (at >= end)
                return;

            now = at;
            if (nextClock == now)
            {
                nextClock += ClockSeconds;
                messenger.Clock(now);
            }
            else
            {
                van!.Act(now);
            }
        }
    }

    private (SimulatedVan? Van, Moment At) NextVan()
    {
        (SimulatedVan? Van, Moment At) first = (null, Moment.Never);
        foreach (var van in vans)
        {
            var at = Moment.Max(now, van.NextAt);
            if (at < first.At)
                first = (van, at);
        }
        return first;
    }

    private Queue<Duty> DutiesOf(Van van) =>
        new(Enumerable.Range(0, scenario.Days).SelectMany(day => van.DutiesOn(scenario.FirstDay.PlusDays(day), city.Calendar)));
}
