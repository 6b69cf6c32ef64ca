using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching;

/// <summary>
/// A deterministic function from (state, message) to (state, plans), with no clock, I/O or chance of its own. The live service,
/// the simulator and recovery from the journal all run this one function. Telling duplicates apart is the caller's job.
/// </summary>
internal sealed class Dispatcher
{
    private const int FarthestVanKm = 100;

    private static readonly Duration FarAhead = Duration.FromDays(1);
    private static readonly Duration ToleratedSkew = Duration.FromMinutes(5);

    private readonly Roster roster;
    private readonly Planner planner;
    private Fleet fleet;

    public Dispatcher(Forecast forecast, IPolicy policy, SavedState? saved = null)
    {
        City = forecast.City;
        roster = new Roster(City);
        planner = new Planner(forecast, policy, roster);
        Stock = new Stock(City);
        fleet = new Fleet(City, Stock, roster);
        Now = saved?.Now;
        saved?.RestoreInto(City, Stock, fleet, planner);
    }

    public City City { get; }

    /// <summary>Null until the first message.</summary>
    public Moment? Now { get; private set; }

    public Stock Stock { get; private set; }

    /// <summary>Each van's current plan. Version 0 is the empty plan that a van has before its first.</summary>
    public IReadOnlyList<Plan> Plans => planner.Plans;

    public VanState Van(int van) => fleet[van];

    /// <summary>The shift that a van works, or else its next one today.</summary>
    public Duty? DutyOf(int van) => Now is { } now ? fleet.DutyOf(van, now) : null;

    /// <summary>The demand from the start of today. Null until the first message.</summary>
    public Outlook? Outlook => Now is { } now ? planner.OutlookAt(now) : null;

    /// <summary>Today's weather, if an override has set it.</summary>
    public Weather Weather => Outlook?.Weather ?? Weather.Unknown;

    public SavedState Save() => SavedState.Of(this) with { Weather = planner.Weather };

    /// <summary>For a replay without the policy: the first stop of a van's plan is all of it that the state depends on.</summary>
    public void AssumeNextStop(int van, Stop? stop) =>
        planner.Restore(Plans[van] with { Stops = stop is null ? [] : [stop.Value] });

    /// <param name="receivedAt">The wall clock when the message came in, or null if time follows the messages.</param>
    /// <param name="fallBack">For a replay: the policy failed on this message, so the greedy rule plans it.</param>
    public Outcome Apply(Message message, Instant? receivedAt = null, bool fallBack = false)
    {
        if (message is Reset)
        {
            return receivedAt is null
                ? Restart(message)
                : Outcome.Rejected("reset needs a service that runs with --clock events.");
        }

        var present = receivedAt ?? (message is ClockTick ? null : Now?.ToInstant());
        var ahead = present is null ? Duration.Zero : message.At - present.Value;
        if (ahead > FarAhead)
        {
            return Outcome.Rejected(
                "\"at\" is more than a day ahead of the dispatcher's time. Set the sender's clock."
            );
        }

        // A device whose clock runs fast must not make the right messages that follow look stale.
        var stamp = new Stamp(receivedAt is { } wall && ahead > ToleratedSkew ? wall : message.At, message.Seq);
        var time = Moment.Of(receivedAt ?? message.At);
        var cause = new Cause(Now is { } now ? Moment.Max(now, time) : time, message.Id, fallBack);
        var outcome = message switch
        {
            StationStatus status => OnStatus(status, stamp),
            VanEvent vanEvent => OnVanEvent(vanEvent, stamp, cause),
            VanPosition position => OnPosition(position, stamp, cause),
            Override order => OnOverride(order, cause),
            ClockTick => OnClock(cause),
            _ => throw new ArgumentException($"No rule for {message.GetType().Name}.", nameof(message)),
        };
        if (outcome.Status == AckStatus.Applied)
            Now = cause.Now;
        return outcome;
    }

    private Outcome Restart(Message reset)
    {
        Now = Moment.Of(reset.At);
        Stock = new Stock(City);
        fleet = new Fleet(City, Stock, roster);
        planner.Weather = null;
        return new Outcome(AckStatus.Applied, planner.Clear(new Cause(Now.Value, reset.Id)));
    }

    private Outcome OnStatus(StationStatus status, Stamp stamp)
    {
        if (!City.TryFindPlace(status.Station, out var place))
            return Outcome.Rejected($"Station \"{status.Station}\" is unknown. Add it to stations.csv.");
        if (stamp.IsOlderThan(Stock.LastHeard(place)))
            return Outcome.Stale;
        Stock.Report(place, status, stamp);
        return Outcome.Applied;
    }

    private Outcome OnVanEvent(VanEvent message, Stamp stamp, Cause cause)
    {
        if (!City.TryFindVan(message.Van, out var van))
            return Outcome.Rejected(Unknown.Van(message.Van));
        if (!City.TryFindPlace(message.Place, out var place))
            return Outcome.Rejected(Unknown.Place(message.Place));
        if (message.Load > City.Vans[van].Capacity)
        {
            return Outcome.Rejected(
                $"A load of {message.Load} is more than the {City.Vans[van].Capacity} that {message.Van} holds. Correct the load, or the capacity in city.json."
            );
        }

        if (message.Load + message.Broken > City.Vans[van].Capacity)
        {
            return Outcome.Rejected(
                $"A load of {message.Load} and {message.Broken} broken are more than the {City.Vans[van].Capacity} that {message.Van} holds. Leave broken bikes out of the load."
            );
        }

        if (stamp.IsOlderThan(fleet[van].Last))
            return Outcome.Stale;

        var before = fleet[van];
        if (message.Type == VanEventType.Undone)
        {
            if (!before.CanUndo || before.LastEventId != message.Undoes)
            {
                return Outcome.Rejected(
                    "Only the van's last event can be undone, and only once. Send the right place and load with the next event."
                );
            }

            fleet.Undo(van, message, stamp);
            return new Outcome(AckStatus.Applied, planner.Replan(Stock, fleet, cause, van));
        }

        var unloaded = fleet.Apply(van, message, place, stamp);
        if (
            message.Type == VanEventType.Finished
            && place != City.DepotPlace
            && Plans[van].Stops is [{ Broken: > 0 } asked, ..]
            && asked.Place == place
            && message.Broken - before.Broken < asked.Broken
        )
        {
            Stock.LeaveBroken(place);
        }

        var followsPlan =
            before.OnDuty
            && Plans[van].Stops is [var first, ..]
            && first.Place == place
            && (
                message.Type == VanEventType.Moved
                || (
                    message.Type == VanEventType.Departed
                    && (message.Load, message.Broken) == (before.Load, before.Broken)
                )
            );
        return new Outcome(
            AckStatus.Applied,
            followsPlan
                ? planner.Retime(van, fleet[van], Stock, unloaded, cause)
                : planner.Replan(Stock, fleet, cause, van)
        );
    }

    private Outcome OnPosition(VanPosition message, Stamp stamp, Cause cause)
    {
        if (!City.TryFindVan(message.Van, out var van))
            return Outcome.Rejected(Unknown.Van(message.Van));
        if (message.Position.KmTo(City.PositionOf(fleet[van].Place)) > FarthestVanKm)
        {
            return Outcome.Rejected(
                $"The position is over {FarthestVanKm} km from the van's stop. Check that lat and lon are not swapped."
            );
        }

        if (stamp.IsOlderThan(fleet[van].LastPosition))
            return Outcome.Stale;
        fleet.Locate(van, message.Position, stamp);
        return fleet[van].Phase == VanPhase.Driving
            ? new Outcome(AckStatus.Applied, planner.Retime(van, fleet[van], Stock, 0, cause))
            : Outcome.Applied;
    }

    private Outcome OnOverride(Override order, Cause cause) =>
        new Overrides(City, Stock, fleet, planner, cause.Now).Apply(order) is { } refusal ? Outcome.Rejected(refusal)
        : order.Type == OverrideType.Note ? Outcome.Applied
        : OnClock(cause);

    private Outcome OnClock(Cause cause)
    {
        fleet.CarryOverShifts(cause.Now);
        return new Outcome(AckStatus.Applied, planner.Replan(Stock, fleet, cause, dueVan: null));
    }
}
