using System.Text.Json;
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
    /// <param name="repaired">Is told if the checkpoint is damaged, and an earlier state is used.</param>
    /// <exception cref="InputException">No saved state can be read.</exception>
    public static SavedState Recover(
        Journal journal,
        Forecast forecast,
        Moment wallTime,
        Action<string>? repaired = null
    )
    {
        var (dispatcher, allFit) = Replay(journal, forecast, repaired);
        // After a crash, the city may have been edited. Messages about what it now lacks must not be lost.
        if (!allFit && CityThatRan(journal) is { } earlier)
        {
            dispatcher = new Dispatcher(
                forecast,
                new NonePolicy(),
                Replay(journal, earlier, repaired: null).End.Save()
            );
        }

        var city = forecast.City;
        var issued = journal.Plans().ToDictionary(plan => plan.Van);
        var firstVersion = journal.FirstPlanVersion();
        foreach (var van in city.VanIndices)
        {
            var id = city.IdOf(van);
            var last = issued.GetValueOrDefault(id) ?? new IssuedPlan(id, firstVersion, Json: []);
            dispatcher.RestorePlan(PlanOf(van, last, city, dispatcher.Now ?? wallTime));
        }

        return dispatcher.Save();
    }

    /// <returns>The dispatcher after the last message, and whether this city took them all.</returns>
    private static (Dispatcher End, bool AllFit) Replay(Journal journal, Forecast forecast, Action<string>? repaired)
    {
        var (position, dispatcher) = FromCheckpoint(journal, forecast) ?? FromEarlierState(journal, forecast, repaired);
        var ranOnWallClock = journal.LastSettings()?.Clock == ClockSource.Wall;
        var city = forecast.City;
        var allFit = true;
        foreach (var (message, receivedAt, asked) in journal.AppliedAfter(position))
        {
            if (message is VanEvent vanEvent && city.TryFindVan(vanEvent.Van, out var van))
                dispatcher.RestorePlan(Plan.Initial(van) with { Stops = StopsOf(asked, city, Moment.Of(message.At)) });
            allFit &= dispatcher.Apply(message, ranOnWallClock ? receivedAt : null).Status != AckStatus.Rejected;
        }
        return (dispatcher, allFit);
    }

    private static Forecast? CityThatRan(Journal journal) => CityArchiveReader.TryRead(journal.LastCity());

    /// <returns>Null if the checkpoint is damaged, or is missing from a journal that has been used.</returns>
    private static (long, Dispatcher)? FromCheckpoint(Journal journal, Forecast forecast)
    {
        try
        {
            var (position, state) = journal.Checkpoint();
            if (state is null && journal.LastSettings() is not null)
                return null;
            return (position, new Dispatcher(forecast, new NonePolicy(), state));
        }
        catch (Exception error) when (IsDamagedState(error))
        {
            return null;
        }
    }

    private static (long, Dispatcher) FromEarlierState(Journal journal, Forecast forecast, Action<string>? repaired)
    {
        foreach (var (position, json) in journal.EarlierStates())
        {
            try
            {
                var dispatcher = new Dispatcher(forecast, new NonePolicy(), SavedState.FromJson(json));
                repaired?.Invoke(
                    "The journal's checkpoint was damaged. The state was rebuilt from an earlier one and the messages "
                        + "after it, so nothing is lost. Check the disk."
                );
                return (position, dispatcher);
            }
            catch (Exception error) when (IsDamagedState(error))
            {
                // The one before it may be sound.
            }
        }
        throw new InputException(
            "The journal's checkpoint is damaged, and so is every earlier state. "
                + "Restore a backup with `bikedispatch restore`."
        );
    }

    /// <summary>Damage may leave JSON that parses, but lacks a field or holds an index that does not exist.</summary>
    private static bool IsDamagedState(Exception error) =>
        error
            is JsonException
                or FormatException
                or NullReferenceException
                or ArgumentException
                or IndexOutOfRangeException
                or InvalidOperationException
                or OverflowException;

    private static Stop[] StopsOf(AskedStop? asked, City city, Moment at)
    {
        if (asked is null || !city.TryFindPlace(asked.Place, out var place))
            return [];
        return [new Stop(place, DepartAt: at, ArriveAt: at, StopTasks.At(place, bikes: 0, asked.Broken))];
    }

    /// <summary>A plan that was forgotten, or names a station which is gone, gives way to an empty one.</summary>
    private static Plan PlanOf(VanIndex van, IssuedPlan issued, City city, Moment now)
    {
        if (issued.Version == 0)
            return Plan.Initial(van);
        return PlanJson.Read(issued.Van, issued.Json, city)
            ?? new Plan(van, issued.Version + 1, now, CausedBy: "settings", Stops: []);
    }
}
