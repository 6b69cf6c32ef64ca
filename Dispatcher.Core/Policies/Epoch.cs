using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

/// <summary>All that a policy may know at one decision.</summary>
/// <param name="Tours">One for each van that is on duty or whose shift is yet to start, in the city's order.</param>
internal sealed record Epoch(City City, Moment Now, Stock Stock, Outlook Outlook, IReadOnlyList<Tour> Tours)
{
    /// <summary>The van whose event this epoch follows, or null for the clock.</summary>
    public int? Trigger { get; init; }

    /// <summary>Whether a van is at work on a count that its driver already has. Changing it now would only confuse.</summary>
    public bool IsMidStop(Tour tour) => tour.State.Phase == VanPhase.Working && Trigger != tour.Van;
}
