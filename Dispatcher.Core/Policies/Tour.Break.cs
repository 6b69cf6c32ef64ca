using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

// Where the driver's break goes in a tour.
internal sealed partial class Tour
{
    private readonly PlannedBreak? publishedBreak;

    /// <summary>The break that the driver is still owed in this shift, if any.</summary>
    public BreakWindow? OwedBreak { get; }

    /// <summary>
    /// A policy sets this to have the break taken at the first chance from then on. Whatever it sets, the break is
    /// taken once the van has no more work, and before its window closes.
    /// </summary>
    public Moment PreferredBreakStart { get; set; } = Moment.Never;

    /// <summary>Where the break is, once the tour is closed.</summary>
    public PlannedBreak? Break { get; private set; }

    /// <summary>Whether the driver is on a break: one that they reported, or one that the plan has begun.</summary>
    public bool IsOnBreak { get; }

    public bool HasBreakAsPublished => Break == publishedBreak;

    /// <summary>A driver need not report a planned break. Standing still through it is enough.</summary>
    private static bool IsInPlannedBreak(VanReport report, PlannedBreak? planned, Moment now) =>
        planned is { AfterStops: 0 } rest
        && report.Phase == VanPhase.Waiting
        && report.IdleSince <= rest.From
        && rest.From <= now
        && now < rest.To;

    /// <summary>The break that is under way keeps its end.</summary>
    private void ContinueBreak()
    {
        if (Report.Phase == VanPhase.Waiting)
            Break = publishedBreak;
        else if (OwedBreak is { } window)
            Break = new PlannedBreak(Report.IdleSince, Report.IdleSince + window.Seconds, AfterStops: 0);
        EndAt = Moment.Max(EndAt, Break?.To ?? EndAt);
    }

    private bool IsBreakDueBefore(Stop next)
    {
        if (Break is not null || OwedBreak is not { } window || next.Place == order?.Place)
            return false;
        var start = Moment.Max(EndAt, window.From);
        var fitsInWait = next.DepartAt - start >= window.Seconds;
        var nextDoneAt =
            travel.Arrival(EndPlace, next.Place, Moment.Max(EndAt, next.DepartAt))
            + next.Tasks.Seconds(travel.Handling);
        var lastChance = Moment.Min(window.LatestStart, LeaveForHomeBy(next.Place) - window.Seconds);
        return fitsInWait || nextDoneAt > lastChance || EndAt >= Moment.Max(PreferredBreakStart, window.From);
    }

    /// <summary>
    /// A route that ends well before the window opens will be longer by then, so it shows no break yet.
    /// </summary>
    private bool IsBreakDueAtEnd() => Break is null && OwedBreak is { } window && window.From - EndAt <= window.Seconds;

    /// <summary>After the stops so far. Only the need to be home on time cuts it short.</summary>
    private void AddBreak()
    {
        var window = OwedBreak!.Value;
        var from = Moment.Max(EndAt, window.From);
        var to = Moment.Min(from + window.Seconds, LeaveForHomeBy(EndPlace));
        if (to <= from)
            return;
        Break = new PlannedBreak(from, to, AfterStops: draft.Count);
        EndAt = to;
    }
}
