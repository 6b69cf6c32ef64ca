using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>The terms of one van's score at one epoch.</summary>
internal readonly struct Scoring(
    Epoch epoch,
    Tour tour,
    Tuning tuning,
    StationEstimates survey,
    Discount discount,
    float kmPrice
)
{
    private readonly float claimShare = tuning.ClaimShare / discount.At(tour.ReadyAt - epoch.Now);

    /// <summary>The next stop that the driver has been shown, or -1.</summary>
    public int Promised { get; } =
        (tour.State.Pinned ? 1 : 0) is var next && next < tour.Published.Count && tour.Published[next].HasWork
            ? tour.Published[next].Place
            : -1;

    public float Weight(Moment arriveAt) => discount.At(arriveAt - tour.ReadyAt);

    /// <summary>The weight of a gain at a place, less that of the other van which would have had it anyway.</summary>
    public float Share(int place, float weight) => weight - claimShare * survey[place].Claim;

    /// <summary>What a stop gains in broken bikes. The depot gains once the van has no room for more of them.</summary>
    public float ForBroken(int place)
    {
        if (place == epoch.City.DepotPlace)
            return tour.State.Broken >= tour.MostBroken ? tuning.BrokenPrice * tour.State.Broken : 0;
        var broken = epoch.Stock.Broken(place);
        return broken == 0 || survey[place].Claim > 0
            ? 0
            : tuning.BrokenPrice * Math.Clamp(tour.MostBroken - tour.State.Broken, 0, broken);
    }

    /// <summary>The score of the tour's stops, worked out plainly, to check the search's running sums against.</summary>
    public float FromScratch(City city)
    {
        var score = 0f;
        var from = tour.State.Place;
        var load = tour.State.Load;
        foreach (var (index, stop) in tour.Stops.Index())
        {
            var pinned = index == 0 && tour.State.Pinned;
            var hasRoom = load < tour.Capacity || stop.Place == city.DepotPlace;
            load -= stop.Bikes;
            if (pinned && (epoch.IsMidStop(tour) || stop.Bikes == 0))
                continue;
            var arriveAt = pinned ? tour.ReadyAt : stop.ArriveAt;
            var weight = Weight(arriveAt);
            score -=
                weight
                * (
                    tuning.BikePrice * Math.Abs(stop.Bikes)
                    + (pinned ? 0 : kmPrice * (float)city.Travel.Between(from, stop.Place).Km)
                );
            if (index == (tour.State.Pinned ? 1 : 0) && stop.Place == Promised)
                score += tuning.ChangePrice;
            score += pinned || !hasRoom ? 0 : weight * ForBroken(stop.Place);
            from = stop.Place;
            if (stop.Place == city.DepotPlace)
                continue;
            var station = survey[stop.Place];
            var at = epoch.Outlook.SlotsTo(arriveAt);
            var stock = station.BikesAt(at);
            var gain =
                epoch.Stock.Priority(stop.Place)
                * (station.Table.Cost(at, stock) - station.Table.Cost(at, stock + stop.Bikes));
            score += gain * (gain < 0 || pinned ? weight : Share(stop.Place, weight));
        }
        return score;
    }
}
