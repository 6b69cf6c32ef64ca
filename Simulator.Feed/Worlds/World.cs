using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>
/// One run of a scenario, in whole seconds. It holds the truth, and the dispatcher only ever sees its messages. Within a second
/// come the riders, then valets and mechanics, then the clock, then the vans in the city's order.
/// </summary>
internal sealed class World
{
    private const int ClockSeconds = 5 * Seconds.PerMinute;

    private readonly City city;
    private readonly Scenario scenario;
    private readonly MessageSender messenger;
    private readonly Docks docks;
    private readonly Staff staff;
    private readonly Riders riders;
    private readonly SimulatedVan[] vans;
    private readonly RunFigures figures;
    private readonly DemoControls? controls;
    private Moment now;
    private Moment nextClock;

    public World(City city, Scenario scenario, IDispatcherLink link, Steering? steering = null)
    {
        this.city = city;
        this.scenario = scenario;
        controls = steering?.Controls;
        figures = new RunFigures(city);
        now = scenario.StartOfDay(0, city);
        nextClock = now + ClockSeconds;
        messenger = new MessageSender(city, link, figures, plan => vans![plan.Van].Receive(plan));
        docks = new Docks(city, now, messenger, figures);
        staff = new Staff(city, scenario, docks);
        var luck = new WorldRandom(city, scenario);
        riders = new Riders(city, scenario.Requests, docks, luck, figures);
        vans =
        [
            .. city.Vans.Select(
                (van, index) =>
                    new SimulatedVan(city, van, DutiesOf(van), docks, staff, luck, messenger, figures)
                    {
                        LiveDuty = steering is null ? null : () => steering.DutyOf(index),
                    }
            ),
        ];
    }

    /// <summary>Every bike: at a station or the depot, on a van, in repair, or with a rider who will return it.</summary>
    public int Bikes =>
        Enumerable.Range(0, city.DepotPlace + 1).Sum(place => docks.Bikes(place) + docks.Broken(place))
        + vans.Sum(van => van.Load + van.Broken)
        + staff.InRepair
        + riders.UnderWay;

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
            var at = Moment.Min(Moment.Min(vanAt, nextClock), staff.NextAt);
            if (controls is not null && ActsFirst(controls, Moment.Min(at, end), cancellation))
                continue;
            // A status changes no plan, so the riders can run on without another look at the vans.
            for (var riderAt = riders.NextAt; riderAt <= at && riderAt < end; riderAt = riders.NextAt)
                riders.Act(now = riderAt);
            if (at >= end)
                return;

            now = at;
            if (staff.NextAt == now)
            {
                staff.Act(now);
            }
            else if (nextClock == now)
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

    /// <summary>Keeps to the demo's pace, and tells whether a person or a rider did something before the time came.</summary>
    private bool ActsFirst(DemoControls demo, Moment at, CancellationToken cancellation)
    {
        if (demo.WaitUntil(Moment.Min(at, riders.NextAt), cancellation) is not var (taps, nudged))
        {
            if (riders.NextAt >= at)
                return false;
            riders.Act(now = riders.NextAt);
            return true;
        }
        foreach (var tap in taps)
            vans[tap.Van].Follow(now, tap);
        // Its ack comes after the plans that people's messages changed, so the vans have them too.
        if (nudged)
            messenger.Clock(now);
        for (var van = 0; van < vans.Length; van++)
            vans[van].ByHand = demo.IsByHand(van);
        return true;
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

    private Queue<Duty> DutiesOf(Van van)
    {
        var eves = city.Definition.World.OpenWithNightShifts ? 1 : 0;
        return new(
            Enumerable
                .Range(-eves, eves + scenario.Days)
                .SelectMany(day => van.DutiesOn(scenario.FirstDay.PlusDays(day), city.Calendar))
                .Where(duty => duty.To > now)
        );
    }
}
