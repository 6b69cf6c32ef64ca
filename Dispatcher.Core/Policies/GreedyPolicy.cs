namespace BikeDispatch.Policies;

/// <summary>
/// What a driver does unaided: go to the nearest station that is under a fifth or over four fifths full, that is not another
/// van's stop and that the van can help, and bring it towards half.
/// </summary>
internal sealed class GreedyPolicy : IPolicy
{
    private readonly HashSet<int> taken = [];

    public void Replan(Epoch epoch)
    {
        foreach (var tour in epoch.Tours)
        {
            if (!tour.Due || tour.State.Duty.From > epoch.Now && !tour.State.OnDuty)
                continue;
            if (tour.State.Pinned)
            {
                tour.Rewrite(epoch.IsMidStop(tour) ? tour.PublishedPinnedBikes : TowardsHalf(epoch, tour.State.Place));
                continue;
            }
            tour.Rewrite();
            if (Nearest(epoch, tour) is { } station)
                tour.Add(station, TowardsHalf(epoch, station));
        }
    }

    private static int TowardsHalf(Epoch epoch, int place) =>
        place == epoch.City.DepotPlace ? 0 : epoch.Stock.Stands(place) / 2 - epoch.Stock.Bikes(place);

    private int? Nearest(Epoch epoch, Tour tour)
    {
        taken.Clear();
        foreach (var other in epoch.Tours)
        {
            if (other != tour && other.Stops.Count > 0 && (other.State.OnDuty || !tour.State.OnDuty))
                taken.Add(other.Stops[0].Place);
        }

        int? nearest = null;
        var first = (0, Time.Moment.Never);
        for (var station = 0; station < epoch.City.DepotPlace; station++)
        {
            var bikes = epoch.Stock.Bikes(station);
            var stands = epoch.Stock.Stands(station);
            var canHelp =
                5 * bikes < stands ? tour.EndLoad > 0 : 5 * bikes > 4 * stands && tour.EndLoad < tour.Capacity;
            if (!canHelp || TowardsHalf(epoch, station) == 0 || taken.Contains(station))
                continue;
            var arrival = tour.ArrivalAt(station);
            var rank = (-epoch.Stock.Priority(station), arrival);
            if (rank.CompareTo(first) < 0 && tour.TimeForBikes(station, arrival) > 0)
            {
                nearest = station;
                first = rank;
            }
        }
        return nearest;
    }
}
