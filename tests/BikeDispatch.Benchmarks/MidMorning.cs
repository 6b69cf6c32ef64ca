using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Benchmarks;

/// <summary>The bundled synthetic city under one policy, stopped as a van finishes a stop after 09:30, to decide again and again.</summary>
internal sealed class MidMorning
{
    private static readonly NodaTime.LocalTime From = new(9, 30);

    private readonly Planner planner;
    private readonly Plan[] published;
    private readonly PlanningRequest request;

    public MidMorning(PolicyChoice policy)
    {
        var forecast = CityFolder.Open(null, Terminal.OfConsole().Log).ReadForecast(needed: true);
        var city = forecast.City;
        var factory = policy.Prepare(forecast);
        var messages = new List<Message>();
        new Evaluation { Record = messages.Add }.Run(
            new Trial(policy.Name, forecast, factory, ScenarioSampler.Sample(forecast, 1, 1))
        );

        // Under a policy that makes no stops, the clock's decision stands in.
        var later = messages
            .SkipWhile(message => city.Calendar.LocalTimeOf(Moment.Of(message.At)).TimeOfDay < From)
            .ToList();
        var last = later.Find(message => message is VanEvent { Type: VanEventType.Finished })
            ?? later.First(message => message is ClockTick);
        var dispatcher = new Dispatcher(forecast, factory());
        foreach (var message in messages.TakeWhile(message => message != last))
            dispatcher.Apply(message);
        published = [.. dispatcher.Plans];
        dispatcher.Apply(last);

        var roster = new Roster(city);
        var stock = new StockTracker(city);
        var fleet = new FleetTracker(city, stock, roster);
        planner = new Planner(forecast, factory(), stock.View, fleet, roster);
        new SavedStateReader(dispatcher.Save(), city).RestoreInto(stock, fleet, planner);
        request = new PlanningRequest(Moment.Of(last.At), last.Id);
        request =
            last is VanEvent finished && city.TryFindVan(finished.Van, out var van)
                ? request with
                {
                    Trigger = van,
                }
                : request with
                {
                    AllVansDue = true,
                };
    }

    /// <returns>The number of plans that changed.</returns>
    public int Decide()
    {
        foreach (var plan in published)
            planner.Restore(plan);
        return planner.Replan(request).Changed.Count;
    }
}
