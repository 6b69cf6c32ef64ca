using BikeDispatch.Cities;

namespace BikeDispatch.Dispatching.Learning;

/// <summary>What the dispatcher has learnt of the street so far.</summary>
/// <param name="StopsTimed">How many stops the pace rests on.</param>
/// <param name="FeedLagSeconds">How much older polled counts are than they claim. Null until it is known.</param>
/// <param name="MovesShown">How many of the vans' moves the lag rests on.</param>
internal sealed record Learnt(Pace Pace, int StopsTimed, int? FeedLagSeconds, int MovesShown);
