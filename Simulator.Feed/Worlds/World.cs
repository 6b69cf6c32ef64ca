using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>
/// One run of a scenario, in whole seconds. It holds the truth, and the dispatcher only ever sees its messages. Within
/// a second come the riders, then valets and mechanics, a polled feed, the clock, and the vans in order.
/// </summary>
internal sealed class World
{
    private const int ClockSeconds = 5 * Seconds.PerMinute;

    private readonly City city;
    private readonly Scenario scenario;
    private readonly MessageSender sender;
    private readonly TrueStock stock;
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
        sender = new MessageSender(city, link, figures, Deliver);
        stock = new TrueStock(city, now, sender, figures);
        staff = new Staff(city, scenario, stock);
        var street = city.Definition.World.Street ?? new StreetSettings();
        var trueTravel = city.Travel.At(street.PaceFor(city.Handling));
        var random = new WorldRandom(city, trueTravel, scenario);
        riders = new Riders(city, scenario.Requests, stock, random, figures);
        var parts = new WorldParts(city, street, trueTravel, stock, staff, random, sender, figures);
        vans = [.. city.VanIndices.Select(van => NewVan(van, parts, steering))];
    }

    /// <summary>Every bike: at a station or the depot, on a van, in repair, or with a rider.</summary>
    public int Bikes =>
        city.Places.Sum(place => stock.Bikes(place) + stock.Broken(place))
        + vans.Sum(van => van.Cargo.RoomTaken)
        + staff.InRepair
        + riders.UnderWay;

    /// <param name="dayDone">Called after each simulated day.</param>
    public RunFigures Run(Action? dayDone = null, CancellationToken cancellation = default)
    {
        for (var day = 0; day < scenario.Days; day++)
        {
            if (day == scenario.WarmUpDays)
                figures.Clear();
            figures.Days.Add(new DayFigures());
            if (day == 0)
                sender.Reset(now);

            var midnight = scenario.StartOfDay(day + 1, city);
            RunUntil(midnight, cancellation);
            stock.CountTimeTo(midnight);
            foreach (var van in vans)
                van.CountLoadTo(midnight);
            dayDone?.Invoke();
        }
        return figures;
    }

    private SimulatedVan NewVan(VanIndex index, WorldParts parts, Steering? steering)
    {
        var van = city.VanAt(index);
        var daysBefore = city.Definition.World.OpenWithNightShifts ? 1 : 0;
        var duties = van.DutiesOn(scenario.FirstDay.PlusDays(-daysBefore), daysBefore + scenario.Days, city.Calendar);
        return new SimulatedVan(van, new Queue<Duty>(duties.Where(duty => duty.To > now)), parts)
        {
            LiveDuty = steering is null ? null : () => steering.DutyOf(index),
        };
    }

    private void Deliver(Plan plan) => vans[plan.Van.Value].Receive(plan);

    private void RunUntil(Moment end, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var (van, vanAt) = NextVan();
            var feedAt = stock.PolledFeed?.NextAt ?? Moment.Never;
            var at = Moment.Min(Moment.Min(vanAt, nextClock), Moment.Min(staff.NextAt, feedAt));
            if (controls is not null && SomeoneActsBefore(Moment.Min(at, end), controls, cancellation))
                continue;

            // A status changes no plan, so the riders can run on without another look at the vans.
            for (var riderAt = riders.NextAt; riderAt <= at && riderAt < end; riderAt = riders.NextAt)
            {
                now = riderAt;
                riders.Act(now);
            }
            if (at >= end)
                return;

            now = at;
            if (staff.NextAt == now)
            {
                staff.Act(now);
            }
            else if (feedAt == now)
            {
                stock.PolledFeed!.Act(now);
            }
            else if (nextClock == now)
            {
                nextClock += ClockSeconds;
                sender.Clock(now);
            }
            else
            {
                van!.Act(now);
            }
        }
    }

    /// <summary>Waits at the demo's pace, and plays what a person or a rider does before this time.</summary>
    private bool SomeoneActsBefore(Moment at, DemoControls demo, CancellationToken cancellation)
    {
        if (demo.WaitUntil(Moment.Min(at, riders.NextAt), cancellation) is { } interruption)
        {
            Follow(interruption, demo);
            return true;
        }
        if (riders.NextAt >= at)
            return false;
        now = riders.NextAt;
        riders.Act(now);
        return true;
    }

    private void Follow(Interruption interruption, DemoControls demo)
    {
        foreach (var tap in interruption.Taps)
            vans[tap.Van.Value].Follow(now, tap);
        // This ack comes after the plans that people's messages changed, so the vans then have those too.
        if (interruption.PlansChanged)
            sender.Clock(now);
        foreach (var van in city.VanIndices)
            vans[van.Value].ByHand = demo.IsByHand(van);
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
}
