using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Vans;

/// <summary>
/// What a van's report becomes with its next event. Any event may follow any other, because messages get lost and
/// drivers forget to tap. Each event carries the place and the cargo, which is enough to go on from.
/// </summary>
internal static class VanReports
{
    private const int RecentSeconds = Seconds.PerHour;

    /// <summary>Where the van was when its cargo changed, if this event tells of work at a stop.</summary>
    public static Place? WorkPlace(this VanReport before, VanEventType type, Place place)
    {
        if (type is VanEventType.Moved or VanEventType.Finished)
            return place;
        return before.LeavesWithoutFinishing(type, place) ? before.Place : null;
    }

    /// <summary>
    /// Whether the van was at work at a stop, and is now on its way or elsewhere with no <c>finished</c>.
    /// </summary>
    private static bool LeavesWithoutFinishing(this VanReport before, VanEventType type, Place place) =>
        before.Phase == VanPhase.Working
        && type is VanEventType.Departed or VanEventType.Arrived or VanEventType.ShiftEnded
        && place != before.Place;

    /// <summary>The stop that this event ends, if any.</summary>
    public static Place? FinishedPlace(this VanReport before, VanEventType type, Place place) =>
        type == VanEventType.Moved ? null : before.WorkPlace(type, place);

    /// <param name="window">The break of the van's shift, if it has one.</param>
    public static VanReport After(
        this VanReport before,
        VanEvent message,
        Place place,
        Stamp stamp,
        Travel travel,
        BreakWindow? window
    )
    {
        var at = Moment.Of(stamp.At);
        var heard = before with { Cargo = message.Cargo, LastEvent = stamp, LastEventId = message.Id };
        if (message.Type == VanEventType.Corrected)
            return heard with { CargoOnArrival = before.CargoOnArrival + message.Cargo - before.Cargo };

        var report = WithPhaseAndPlace(before, heard, message, place, travel) with
        {
            HadBreak = before.HadBreak || (window is not null && before.HasHad(window.Value, at)),
        };
        if (report.Phase != before.Phase || message.Type == VanEventType.Finished)
            report = report with { IdleSince = StartOfIdling(before, message.Type, window, at) };
        report = report with { Work = WorkAfter(before, report, message, place, travel) };

        if (before.FinishedPlace(message.Type, place) is not { IsDepot: false } left)
            return report;
        var stillRecent = report.RecentStops.RemoveAll(stop =>
            stop.Station == left || at - stop.LeftAt > RecentSeconds
        );
        return report with { RecentStops = stillRecent.Add(new PastStop(left, at)) };
    }

    /// <returns>Null unless the event finishes a stop whose three times were all reported.</returns>
    public static TimedStop? StopTimedBy(this VanReport before, VanEvent message, Place place, Moment at)
    {
        if (
            message.Type != VanEventType.Finished
            || before.Phase != VanPhase.Working
            || before.Place != place
            || !before.IsStopTimed
        )
        {
            return null;
        }
        // Handing in broken bikes takes no time.
        var loaded = message.Cargo - before.CargoOnArrival;
        var bikes = Math.Abs(loaded.Bikes) + Math.Max(0, loaded.Broken);
        var legSeconds = (int)Math.Min(before.ArrivedAt - before.DepartedAt, Seconds.PerDay);
        var workSeconds = (int)Math.Min(at - before.ArrivedAt, Seconds.PerDay);
        return new TimedStop(before.Origin, place, before.DepartedAt, legSeconds, workSeconds, bikes);
    }

    private static VanReport WithPhaseAndPlace(
        VanReport before,
        VanReport heard,
        VanEvent message,
        Place place,
        Travel travel
    )
    {
        var at = Moment.Of(heard.LastEvent.At);
        var report = heard with { Phase = VanPhase.Waiting, Place = place, Position = null };
        switch (message.Type)
        {
            case VanEventType.Departed:
                var origin = before.LastStoodAt;
                var arrivesAt = travel.Arrival(origin, place, at);
                // A van that changes its mind on the way has driven an unknown distance.
                var startsFromPlace = before.Phase != VanPhase.Driving;
                return report with
                {
                    Phase = VanPhase.Driving,
                    Origin = origin,
                    DepartedAt = at,
                    ArrivedAt = arrivesAt,
                    IsStopTimed = startsFromPlace,
                };
            case VanEventType.Arrived
            or VanEventType.Moved when before.Phase == VanPhase.Working && before.Place == place:
                return report with { Phase = VanPhase.Working };
            case VanEventType.Arrived or VanEventType.Moved:
                var wasHeadingHere = before.Phase == VanPhase.Driving && before.Place == place;
                return report with
                {
                    Phase = VanPhase.Working,
                    ArrivedAt = at,
                    CargoOnArrival = message.Type == VanEventType.Arrived ? message.Cargo : before.Cargo,
                    IsStopTimed = before.IsStopTimed && wasHeadingHere && message.Type == VanEventType.Arrived,
                };
            case VanEventType.ShiftEnded:
                return report with { Phase = VanPhase.OffDuty, Place = Place.Depot, Cargo = new Cargo(message.Kept) };
            case VanEventType.BreakStarted:
                return report with { Phase = VanPhase.OnBreak, Place = NearestKnownPlace(before, at) };
            case VanEventType.BreakEnded or VanEventType.Skipped:
                return report with { Place = NearestKnownPlace(before, at) };
            default:
                return report;
        }
    }

    /// <summary>
    /// A driver who reports a planned break late has been on it since the van stood still in its window.
    /// </summary>
    private static Moment StartOfIdling(VanReport before, VanEventType type, BreakWindow? window, Moment at)
    {
        var startsBreak = type == VanEventType.BreakStarted && before.Phase == VanPhase.Waiting;
        if (startsBreak && before.Owed(window, at) is { } owed)
            return Moment.Min(at, Moment.Max(before.IdleSince, owed.From));
        return at;
    }

    /// <summary>A van that stops on its way is taken to be at the nearer end of the leg.</summary>
    private static Place NearestKnownPlace(VanReport report, Moment at)
    {
        var isInFirstHalf = report.Phase == VanPhase.Driving && at - report.DepartedAt < report.ArrivedAt - at;
        return isInFirstHalf ? report.Origin : report.Place;
    }

    private static ShiftWork WorkAfter(VanReport before, VanReport after, VanEvent message, Place place, Travel travel)
    {
        var work = before.Work;
        if (before.LastStoodAt != after.LastStoodAt)
            work = work with { Km = work.Km + travel.Between(before.LastStoodAt, after.LastStoodAt).Km };
        if (before.WorkPlace(message.Type, place) is not { IsDepot: false })
            return work;

        var loaded = message.CargoOnBoard - before.Cargo;
        return work with
        {
            Stops = work.Stops + (message.Type == VanEventType.Moved ? 0 : 1),
            PickedUp = work.PickedUp + Math.Max(0, loaded.Bikes),
            DroppedOff = work.DroppedOff + Math.Max(0, -loaded.Bikes),
            BrokenCollected = work.BrokenCollected + Math.Max(0, loaded.Broken),
        };
    }
}
