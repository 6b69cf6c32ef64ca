using BikeDispatch.Beliefs;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

// What is left of the published route, for a policy that keeps its routes from one decision to the next.
internal sealed partial class Tour
{
    /// <summary>Like <see cref="PublishedPinnedBikes"/>, also for a driver who drove on without saying so.</summary>
    public int RemainingPinnedBikes => IsPinnedStopNext ? Published[StopsLeftBehind].Bikes : 0;

    /// <summary>The published stops after the pinned one, without the way home.</summary>
    public IEnumerable<Stop> RemainingStops => Published.Skip(FirstRemainingStop).Where(stop => stop.HasWork);

    /// <summary>The stop that a van has just left is still published, with any bikes that it did not report.</summary>
    private int StopsLeftBehind =>
        !IsPinnedStopPublished
        && Report.Phase is VanPhase.Waiting or VanPhase.Driving
        && Published is [var first, ..]
        && first.Place == Report.LastStoodAt
        && first.ArriveAt <= now
            ? 1
            : 0;

    private bool IsPinnedStopNext =>
        Report.Pinned && StopsLeftBehind < Published.Count && Published[StopsLeftBehind].Place == Report.Place;

    private int FirstRemainingStop => StopsLeftBehind + (IsPinnedStopNext ? 1 : 0);

    /// <summary>Keeps the published stops that the van has yet to make.</summary>
    public void KeepRemainingStops()
    {
        PreferredBreakStart = publishedBreak?.From ?? Moment.Never;
        Rewrite(RemainingPinnedBikes);
        AddPublishedStops(from: FirstRemainingStop);
    }
}
