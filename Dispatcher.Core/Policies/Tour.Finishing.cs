using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

// What the planner does with a tour: keep it up to date, put an order first, fit in broken bikes, and add the way home.
internal sealed partial class Tour
{
    /// <summary>Whether a stop of this van's route is the one that the console ordered.</summary>
    public bool IsOrderedStop(IReadOnlyList<Stop> stops, int index) =>
        order is not null && stops[index].Place == order.Place && index == (IsOrderUnderWay ? 0 : FirstFreeStop);

    private bool IsOrderUnderWay => Report.Pinned && Report.Place == order?.Place;

    /// <summary>Keeps the published stops, with their times and counts brought up to date.</summary>
    /// <param name="unloaded">What the van has just unloaded at its pinned stop; below zero, loaded.</param>
    public void Retime(int unloaded = 0)
    {
        // A driver who has moved more than was asked is not told to move any back.
        var asked = PublishedPinnedBikes;
        PreferredBreakStart = publishedBreak?.From ?? Moment.Never;
        Rewrite(Math.Clamp(asked - unloaded, asked < 0 ? -Capacity : 0, asked > 0 ? Capacity : 0));

        var next = IsPinnedStopPublished ? 1 : 0;
        if (order is not null && !IsOrderUnderWay)
        {
            var isPublished = next < Published.Count && Published[next].Place == order.Place;
            AddEvenIfIdle(order.Place, isPublished ? Published[next].Bikes : BikesOf(order), EndAt);
            next += isPublished ? 1 : 0;
        }
        AddPublishedStops(from: next);
    }

    private void AddPublishedStops(int from)
    {
        for (var index = from; index < Published.Count; index++)
        {
            var stop = Published[index];
            var waits = stop.DepartAt > (index > 0 ? FinishOf(Published[index - 1]) : now);
            var isAdded = Add(stop.Place, stop.Bikes, notBefore: waits ? stop.ArriveAt : default);
            if (!isAdded && stop.Broken > 0)
                AddForBroken(stop.Place);
        }
    }

    /// <summary>Puts the stop that the console ordered, if any, ahead of those that the policy chose.</summary>
    /// <param name="keepPinnedCount">Whether the driver is at work on a count that must not change.</param>
    public void PutOrderedStopFirst(bool keepPinnedCount)
    {
        if (order is null)
            return;
        Stop[] chosen = [.. draft];
        if (IsOrderUnderWay)
        {
            Rewrite(keepPinnedCount ? PublishedPinnedBikes : BikesOf(order));
        }
        else
        {
            Rewrite(Report.Pinned ? chosen[0].Bikes : 0);
            AddEvenIfIdle(order.Place, BikesOf(order), EndAt);
        }

        foreach (var stop in chosen.AsSpan(FirstFreeStop))
        {
            if (stop.Place != order.Place)
                Add(stop.Place, stop.Bikes);
        }
    }

    /// <summary>Ends the route with the way home. The van leaves as late as it can, to stay free for work.</summary>
    public void Close()
    {
        if (IsOnBreak)
            ContinueBreak();
        else if (OwedBreak is not null || InvolvesBrokenBikes())
            FitInBrokenBikesAndBreak();
        if (EndPlace.IsDepot)
            return;
        var departAt = Moment.Max(EndAt, LeaveForHomeBy(EndPlace));
        var arriveAt = travel.Arrival(EndPlace, Place.Depot, departAt);
        draft.Add(new Stop(Place.Depot, departAt, arriveAt, StopTasks.None));
    }

    private int BikesOf(OrderedStop stop) => stop.Bikes ?? stock.BikesToHalf(stop.Place);

    private Moment FinishOf(Stop stop) => Moment.Max(now, stop.ArriveAt) + stop.Tasks.Seconds(travel.Handling);

    private bool InvolvesBrokenBikes()
    {
        for (var index = 0; index < draft.Count; index++)
        {
            var mayBeOnlyForBroken = draft[index].Bikes == 0 && index >= FirstFreeStop;
            if (mayBeOnlyForBroken || stock.Broken(draft[index].Place) > 0)
                return true;
        }
        return Report.Cargo.Broken > 0;
    }

    /// <summary>
    /// Goes through the route again with the broken bikes and the break. Later stops give way to them.
    /// </summary>
    private void FitInBrokenBikesAndBreak()
    {
        Stop[] wanted = [.. draft];
        Rewrite(Report.Pinned ? wanted[0].Bikes : 0);
        if (Report.Pinned)
            AddBrokenBikesToLastStop(workFrom: ReadyAt);

        foreach (var stop in wanted.AsSpan(FirstFreeStop))
        {
            if (IsBreakDueBefore(stop))
                AddBreak();
            // What comes after a break that starts now is chosen when it ends.
            if (Break is { AfterStops: 0 } rest && rest.From <= now)
                return;

            var placeBefore = EndPlace;
            var timeBefore = EndAt;
            if (!AddEvenIfIdle(stop.Place, stop.Bikes, Moment.Max(EndAt, stop.DepartAt)))
                continue;
            AddBrokenBikesToLastStop(workFrom: draft[^1].ArriveAt);
            if (draft[^1].HasWork || IsOrderedStop(draft, draft.Count - 1))
                continue;
            draft.RemoveAt(draft.Count - 1);
            EndPlace = placeBefore;
            EndAt = timeBefore;
        }
        if (IsBreakDueAtEnd())
            AddBreak();
    }

    /// <summary>They are handled after the stop's working bikes.</summary>
    private void AddBrokenBikesToLastStop(Moment workFrom)
    {
        var stop = draft[^1];
        var tasks = stop.Place.IsDepot
            ? stop.Tasks.With(TaskKind.HandInBroken, endCargo.Broken)
            : stop.Tasks.With(
                TaskKind.CollectBroken,
                BrokenToCollect(stop.Place, workFrom + stop.Tasks.Seconds(travel.Handling))
            );
        draft.RemoveAt(draft.Count - 1);
        endCargo -= stop.Tasks.CargoChange;
        Append(stop with { Tasks = tasks }, workFrom);
    }

    private int BrokenToCollect(Place station, Moment from)
    {
        var collectedEarlier = draft.Where(earlier => earlier.Place == station).Sum(earlier => earlier.Broken);
        var waiting = stock.Broken(station) - collectedEarlier;
        var room = Math.Min(MostBroken, van.Capacity - endCargo.Bikes) - endCargo.Broken;
        var isPinnedStop = draft.Count == FirstFreeStop;
        var timeForBikes = isPinnedStop
            ? Math.Min(TimeForBikesAtPinnedStop(from), TimeIfSent(station, from))
            : TimeIfSent(station, from);
        return Math.Max(0, Math.Min(Math.Min(waiting, room), timeForBikes));
    }
}
