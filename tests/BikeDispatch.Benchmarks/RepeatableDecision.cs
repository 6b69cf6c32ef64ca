using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Dispatching.Planning;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Dispatching.Vans;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// One decision in the bundled city, which can be made again and again: the first in which a van has finished a stop
/// after 09:30.
/// </summary>
internal sealed class RepeatableDecision
{
    private static readonly LocalTime Earliest = new(hour: 9, minute: 30);

    private readonly Planner planner;
    private readonly Plan[] plansBefore;
    private readonly PlanningRequest request;

    public RepeatableDecision(PolicyChoice policy)
    {
        var forecast = CityFolder.Open(directory: null, Terminal.OfConsole().Log).ReadForecast(needed: true);
        var makePolicy = policy.Prepare(forecast);
        var scenarios = ScenarioSampler.Sample(forecast, count: 1, seed: 1);
        var messages = new List<Message>();
        new Evaluation { Record = messages.Add }.Run(new Trial(policy.Name, forecast, makePolicy, scenarios));
        var trigger = FindTrigger(messages, forecast.City.Calendar);

        var dispatcher = new Dispatcher(forecast, makePolicy());
        foreach (var message in messages.TakeWhile(message => message != trigger))
            dispatcher.Apply(message);
        plansBefore = [.. dispatcher.Plans];
        dispatcher.Apply(trigger);

        planner = RestorePlanner(dispatcher.Save(), forecast, makePolicy());
        request = RequestFor(trigger, forecast.City);
    }

    /// <returns>The number of plans that changed.</returns>
    public int Decide()
    {
        foreach (var plan in plansBefore)
            planner.Restore(plan);
        return planner.Replan(request).Changed.Count;
    }

    /// <summary>Under a policy that makes no stops, a clock message is taken instead.</summary>
    private static Message FindTrigger(List<Message> messages, CityCalendar calendar)
    {
        var lateEnough = messages
            .SkipWhile(message => calendar.LocalTimeOf(Moment.Of(message.At)).TimeOfDay < Earliest)
            .ToList();
        return lateEnough.Find(message => message is VanEvent { Type: VanEventType.Finished })
            ?? lateEnough.First(message => message is ClockTick);
    }

    private static Planner RestorePlanner(SavedState saved, Forecast forecast, IPolicy policy)
    {
        var city = forecast.City;
        var roster = new Roster(city);
        var pace = new PaceLearner(city);
        var stock = new StockTracker(city, new FeedLagLearner());
        var fleet = new FleetTracker(city, stock, roster, pace);
        var restored = new Planner(forecast, policy, stock.View, fleet, roster, pace);
        new SavedStateReader(saved, city).RestoreInto(stock, fleet, restored);
        return restored;
    }

    private static PlanningRequest RequestFor(Message trigger, City city)
    {
        var now = Moment.Of(trigger.At);
        if (trigger is VanEvent finished && city.TryFindVan(finished.Van, out var van))
            return new PlanningRequest(now, trigger.Id) { Trigger = van };
        return new PlanningRequest(now, trigger.Id) { AllVansDue = true };
    }
}
