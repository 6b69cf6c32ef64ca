using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching.Saving;

/// <summary>
/// Brings a state back to a wall clock that has been set back. Whatever has happened must lie in the past, or later
/// messages would look stale. So each such time that is now in the future moves back by the size of the step.
/// </summary>
/// <param name="from">The dispatcher's time until now.</param>
/// <param name="to">The wall clock's.</param>
internal sealed class ClockRewind(Moment from, Moment to)
{
    /// <summary>Messages can pass each other on their way in, so a smaller step is none.</summary>
    private const int LeastStepSeconds = 10;

    /// <summary>A van that works a shift which starts later than this took it up by the wrong clock.</summary>
    private const int FarShiftSeconds = 12 * Seconds.PerHour;

    private readonly long step = from - to;

    public static bool IsNeeded(Moment? dispatcherTime, Instant wall) =>
        dispatcherTime - Moment.Of(wall) > LeastStepSeconds;

    public SavedState Apply(SavedState state)
    {
        var lapsed = state.LapsedClosures?.ToDictionary(closure => closure.Station, closure => closure.Until) ?? [];
        return state with
        {
            Now = to,
            Places = [.. state.Places.Select(place => place with { State = Back(place.State, LapsedAt(place)) })],
            Vans = [.. state.Vans.Select(van => van with { State = Back(van.State) })],
        };

        Moment? LapsedAt(SavedPlace place) => lapsed.TryGetValue(place.Id, out var until) && until > to ? until : null;
    }

    private SavedStation Back(SavedStation station, Moment? lapsedClosure)
    {
        var working = Back(
            new SavedCount(
                station.Last,
                station.ReportedBikes,
                station.Provisional,
                station.Unclaimed,
                station.ChangedAt
            )
        );
        return station with
        {
            Last = working.Last,
            Provisional = working.Provisional,
            Unclaimed = working.Unclaimed,
            ChangedAt = working.ChangedAt,
            Broken = station.Broken is null ? null : Back(station.Broken),
            ClosedUntil = station.ClosedUntil ?? lapsedClosure,
            AvoidedUntil = station.AvoidedUntil - step,
            LastWorkedAt = Back(station.LastWorkedAt),
            UnconfirmedUntil = station.UnconfirmedUntil > to ? station.UnconfirmedUntil - step : default,
        };
    }

    private SavedCount Back(SavedCount count) =>
        count with
        {
            Last = Back(count.Last),
            ChangedAt = Back(count.ChangedAt),
            Unclaimed = [.. count.Unclaimed.Select(change => change with { At = Back(change.At) })],
            Provisional =
            [
                .. count.Provisional.Select(move =>
                    move with
                    {
                        At = Back(move.At),
                        From = Back(move.From),
                        LackedAt = Back(move.LackedAt),
                    }
                ),
            ],
        };

    private SavedVanState Back(SavedVanState van)
    {
        // A shift that has just ended lets the van go on into the one that the roster has now.
        var isInFarShift = van.Duty.From - to > FarShiftSeconds;
        return van with
        {
            Duty = isInFarShift ? new Duty(to - 1, to - 1) : van.Duty,
            ShiftEnd = isInFarShift ? null : van.ShiftEnd,
            DepartedAt = Back(van.DepartedAt),
            ArrivedAt = Back(van.ArrivedAt),
            IdleSince = van.IdleSince is { } idleSince ? Back(idleSince) : null,
            // A leg that was timed across the step would teach the wrong pace.
            IsStopTimed = false,
            RecentStops = van.RecentStops?.Select(stop => stop with { LeftAt = Back(stop.LeftAt) }).ToList(),
            Last = Back(van.Last),
            LastPosition = Back(van.LastPosition),
            LastStep = van.LastStep is { } undo ? undo with { Before = Back(undo.Before) } : null,
            DroppedOrder = van.DroppedOrder is { } dropped ? dropped with { At = Back(dropped.At) } : null,
            Note = van.Note is { } note ? note with { At = Back(note.At) } : null,
        };
    }

    private Moment Back(Moment past) => past > to ? Moment.Min(to, past - step) : past;

    private Instant Back(Instant past) =>
        past > to.ToInstant() ? Moment.Min(to, Moment.Of(past) - step).ToInstant() : past;

    private Instant? Back(Instant? past) => past is null ? null : Back(past.Value);

    private Stamp Back(Stamp stamp) => stamp.At > to.ToInstant() ? new Stamp(Back(stamp.At), Seq: null) : stamp;
}
