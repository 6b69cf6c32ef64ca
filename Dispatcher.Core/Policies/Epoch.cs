using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

/// <summary>All that a policy may know at one decision. It can change nothing but the tours.</summary>
/// <param name="Tours">One for each van that is on duty or whose shift is yet to start, in the city's order.</param>
internal sealed record Epoch(City City, Moment Now, StockView Stock, Outlook Outlook, IReadOnlyList<Tour> Tours)
{
    /// <summary>The van whose event this epoch follows, or null for the clock.</summary>
    public VanIndex? Trigger { get; init; }

    /// <summary>Whether a driver is at work on a count. Changing it now would only confuse.</summary>
    public bool IsMidStop(Tour tour) => tour.Report.Phase == VanPhase.Working && Trigger != tour.Van;
}
