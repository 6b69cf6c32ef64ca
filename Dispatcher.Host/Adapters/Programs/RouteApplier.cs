using BikeDispatch.Cities;
using BikeDispatch.Host.Adapters.Programs.Protocol;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Programs;

/// <summary>
/// Puts a program's routes into an epoch's tours. <see cref="Tour"/> enforces the rules. This only finds out which of
/// them changed a stop, to tell the user.
/// </summary>
internal sealed class RouteApplier(Epoch epoch, AnswerCounts counts)
{
    public void Apply(IReadOnlyList<AskedRoute> routes)
    {
        var tours = epoch.Tours.ToDictionary(tour => tour.Van);
        foreach (var route in routes)
        {
            if (tours.Remove(route.Van, out var tour))
            {
                Rewrite(tour, route);
                continue;
            }
            foreach (var stop in route.Stops)
                CountDropped(route.Van, stop, CorrectionReason.VanNotListed);
        }

        // The planner would empty a due tour that is left alone.
        foreach (var tour in tours.Values.Where(tour => tour.Due))
            tour.KeepRemainingStops();
    }

    private void Rewrite(Tour tour, AskedRoute route)
    {
        tour.PreferredBreakStart = route.BreakAt ?? Moment.Never;
        tour.Rewrite(route.PinnedBikes ?? tour.RemainingPinnedBikes);
        if (route.PinnedBikes is { } pinnedBikes and not 0)
        {
            var pinned = new AskedStop(tour.Report.Place, pinnedBikes);
            if (tour.Report.Pinned)
                CountPinned(tour, pinned);
            else
                CountDropped(tour.Van, pinned, CorrectionReason.NoPinnedStop);
        }

        foreach (var stop in route.Stops)
        {
            if (stop.Bikes == 0)
                AddForBroken(tour, stop);
            else
                Add(tour, stop);
        }
    }

    private void CountPinned(Tour tour, AskedStop stop)
    {
        var granted = tour.Stops[0].Bikes;
        if (granted == stop.Bikes)
            counts.AddStop();
        else
            CountTrimmed(tour.Van, stop, WhyFewer(tour, stop, tour.Report.Cargo.Bikes, granted));
    }

    private void Add(Tour tour, AskedStop stop)
    {
        var load = tour.EndLoad;
        if (!tour.Add(stop.Place, stop.Bikes, stop.NotBefore))
        {
            var arrival = Moment.Max(tour.ArrivalAt(stop.Place), stop.NotBefore);
            var reason =
                arrival < epoch.Stock.UnconfirmedUntil(stop.Place)
                    ? CorrectionReason.Unconfirmed
                    : WhyFewer(tour, stop, load, granted: 0);
            CountDropped(tour.Van, stop, reason);
        }
        else if (tour.Stops[^1].Bikes == stop.Bikes)
        {
            counts.AddStop();
        }
        else
        {
            CountTrimmed(tour.Van, stop, WhyFewer(tour, stop, load, granted: tour.Stops[^1].Bikes));
        }
    }

    private void AddForBroken(Tour tour, AskedStop stop)
    {
        var hasBroken = stop.Place.IsDepot
            ? tour.Report.Cargo.Broken > 0 || tour.Stops.Any(earlier => epoch.Stock.Broken(earlier.Place) > 0)
            : epoch.Stock.Broken(stop.Place) > 0;
        if (!hasBroken)
        {
            CountDropped(tour.Van, stop, CorrectionReason.NothingToMove);
            return;
        }

        var stopsBefore = tour.Stops.Count;
        tour.AddForBroken(stop.Place);
        if (tour.Stops.Count > stopsBefore)
            counts.AddStop();
        else
            CountDropped(tour.Van, stop, WhyNotAllowed(tour, stop.Place) ?? CorrectionReason.NoTimeLeft);
    }

    /// <param name="load">The van's load before the stop.</param>
    private CorrectionReason WhyFewer(Tour tour, AskedStop stop, int load, int granted)
    {
        if (WhyNotAllowed(tour, stop.Place) is { } reason)
            return reason;
        if (stop.Bikes > 0 && granted >= load)
            return CorrectionReason.TooFewBikes;
        if (stop.Bikes < 0 && load - granted >= tour.Capacity)
            return CorrectionReason.TooLittleRoom;
        return CorrectionReason.NoTimeLeft;
    }

    private CorrectionReason? WhyNotAllowed(Tour tour, Place place)
    {
        if (!epoch.Stock.IsOpen(place))
            return CorrectionReason.StationClosed;
        return tour.Serves(place) ? null : CorrectionReason.OutsideZone;
    }

    private void CountTrimmed(VanIndex van, AskedStop stop, CorrectionReason reason)
    {
        counts.AddStop();
        counts.Add(new Correction(reason, Trimmed: 1, Dropped: 0, Describe(van, stop)));
    }

    private void CountDropped(VanIndex van, AskedStop stop, CorrectionReason reason)
    {
        counts.AddStop();
        counts.Add(new Correction(reason, Trimmed: 0, Dropped: 1, Describe(van, stop)));
    }

    private string Describe(VanIndex van, AskedStop stop)
    {
        var city = epoch.City;
        var time = city.Calendar.LocalTimeOf(epoch.Now);
        return $"{time:uuuu-MM-dd HH:mm:ss}, {city.IdOf(van)}, place {city.IdOf(stop.Place)}, bikes {stop.Bikes}";
    }
}
