using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Vans;

/// <summary>
/// Decides whether a van can make an ordered stop. The answer must not depend on the van's plan, because recovery
/// replays the journal without the policy. A tour then cuts the work at the pinned stop to leave time for the order.
/// </summary>
internal sealed class OrderedStopCheck(City city, StockView stock, Roster roster, PaceLearner pace)
{
    /// <returns>Null if the van can make the stop.</returns>
    public DropReason? WhyNot(VanIndex van, VanState state, Place place, Moment now)
    {
        var report = state.Report;
        if (roster.CurrentOrNext(van, state, now) is not { } duty)
            return DropReason.ShiftEnded;
        if (report.Pinned && report.Place == place)
            return null;
        if (!stock.IsOpen(place))
            return DropReason.StationClosed;
        if (!city.IsServedBy(place, city.VanAt(van)))
            return DropReason.OutsideZone;

        var freeAt = report.Phase switch
        {
            VanPhase.OffDuty => duty.From,
            VanPhase.Driving => report.ArrivedAt,
            VanPhase.Working => Moment.Of(report.LastEvent.At),
            _ => now,
        };
        var arrivesAt = pace.Travel.Arrival(report.Place, place, Moment.Max(now, freeAt));
        return arrivesAt > pace.Travel.LeaveForHomeBy(place, duty.To) ? DropReason.NoTimeLeft : null;
    }
}
