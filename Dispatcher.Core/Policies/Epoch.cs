using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

/// <summary>All that a policy may know at one decision. It can change nothing but the tours.</summary>
/// <param name="Tours">One for each van that is on duty or whose shift is yet to start, in the city's order.</param>
internal sealed record Epoch(City City, Moment Now, StockView Stock, Outlook Outlook, IReadOnlyList<Tour> Tours)
{
    /// <summary>The times to plan with: the city's own, as corrected by what has been learnt.</summary>
    public Travel Travel { get; init; } = City.Travel;

    /// <summary>The van whose event this epoch follows, or null for the clock.</summary>
    public VanIndex? Trigger { get; init; }

    /// <summary>
    /// Whether a driver is at work on a count. Changing it now would only confuse. A van that is overdue at its stop
    /// may be at work too, with a driver who has forgotten to say so.
    /// </summary>
    public bool IsMidStop(Tour tour)
    {
        var isOverdue = tour.Report.Phase == VanPhase.Driving && Now > tour.Report.ArrivedAt;
        return (isOverdue || tour.Report.Phase == VanPhase.Working) && Trigger != tour.Van;
    }
}
