using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// Rebuilds the state from the last checkpoint and the messages after it. The plans are read back as they were issued, not
/// worked out again, so they survive a change of program, policy or city.
/// </summary>
internal static class Recovery
{
    public static SavedState Recover(Journal journal, ServiceOptions options)
    {
        var (position, checkpoint) = journal.Checkpoint();
        var wallClock = journal.LastSettings()?.Clock == ClockSource.Wall;
        var dispatcher = new Dispatcher(options.Forecast, new NonePolicy(), checkpoint);
        foreach (var (delivery, asked) in journal.AppliedAfter(position))
        {
            if (delivery.Read().Message is not { } message)
                continue;
            if (message is VanEvent said && options.City.TryFindVan(said.Van, out var speaker))
                dispatcher.AssumeNextStop(speaker, StopOf(asked, options.City, Moment.Of(said.At)));
            dispatcher.Apply(message, wallClock ? delivery.ReceivedAt : null);
        }

        var state = dispatcher.Save();
        var issued = journal.Plans().ToDictionary(plan => plan.Van);
        var now = state.Now ?? Moment.Of(options.WallTime());
        var vans = state.Vans.Select(
            (van, index) => van with { Plan = PlanOf(index, issued.GetValueOrDefault(van.Id), options.City, now) }
        );
        return state with { Vans = [.. vans] };
    }

    private static Stop? StopOf(AskedStop? asked, City city, Moment at) =>
        asked is not null && city.TryFindPlace(asked.Place, out var place)
            ? new Stop(place, at, at, 0) { Broken = asked.Broken }
            : null;

    /// <summary>A plan that names a station which is gone gives way to an empty one, until the van is next planned for.</summary>
    private static Plan PlanOf(int van, IssuedPlan? issued, City city, Moment now) =>
        issued is null
            ? new Plan(van, 0, default, "", [])
            : PlanJson.Read(issued.Van, issued.Json, city) ?? new Plan(van, issued.Version + 1, now, "settings", []);
}
