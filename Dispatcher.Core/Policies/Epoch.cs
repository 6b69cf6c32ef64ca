using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

/// <summary>All that a policy may know at one decision.</summary>
/// <param name="Tours">One for each van that is on duty or whose shift is yet to start, in the city's order.</param>
internal sealed record Epoch(City City, Moment Now, Stock Stock, Outlook Outlook, IReadOnlyList<Tour> Tours);
