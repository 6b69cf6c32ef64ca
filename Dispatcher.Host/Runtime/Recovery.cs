using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// Rebuilds the state from the last checkpoint and the messages after it. The plans are read back as they were issued,
/// not worked out again, so they survive a change of program, policy or city.
/// </summary>
internal static class Recovery
{
    public static SavedState Recover(Journal journal, Forecast forecast, Moment wallTime)
    {
        var (position, checkpoint) = journal.Checkpoint();
        var ranOnWallClock = journal.LastSettings()?.Clock == ClockSource.Wall;
        var dispatcher = new Dispatcher(forecast, new NonePolicy(), checkpoint);
        var city = forecast.City;
        foreach (var (message, receivedAt, asked) in journal.AppliedAfter(position))
        {
            if (message is VanEvent vanEvent && city.TryFindVan(vanEvent.Van, out var van))
                dispatcher.RestorePlan(Plan.Initial(van) with { Stops = StopsOf(asked, city, Moment.Of(message.At)) });
            dispatcher.Apply(message, ranOnWallClock ? receivedAt : null);
        }

        var issued = journal.Plans().ToDictionary(plan => plan.Van);
        foreach (var van in city.VanIndices)
        {
            dispatcher.RestorePlan(
                PlanOf(van, issued.GetValueOrDefault(city.IdOf(van)), city, dispatcher.Now ?? wallTime)
            );
        }

        return dispatcher.Save();
    }

    private static Stop[] StopsOf(AskedStop? asked, City city, Moment at)
    {
        if (asked is null || !city.TryFindPlace(asked.Place, out var place))
            return [];
        return [new Stop(place, DepartAt: at, ArriveAt: at, StopTasks.At(place, bikes: 0, asked.Broken))];
    }

    /// <summary>A plan that was forgotten, or names a station which is gone, gives way to an empty one.</summary>
    private static Plan PlanOf(VanIndex van, IssuedPlan? issued, City city, Moment now)
    {
        if (issued is null || issued.Version == 0)
            return Plan.Initial(van);
        return PlanJson.Read(issued.Van, issued.Json, city)
            ?? new Plan(van, issued.Version + 1, now, CausedBy: "settings", Stops: []);
    }
}
