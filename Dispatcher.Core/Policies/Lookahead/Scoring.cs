using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>The terms of one van's score at one epoch.</summary>
/// <param name="secondPrice">For each second of the van's time.</param>
internal readonly struct Scoring(
    Epoch epoch,
    Tour tour,
    Tuning tuning,
    StationEstimates estimates,
    Prices prices,
    float secondPrice
)
{
    private readonly Discount discount = estimates.Tables.RouteDiscount;
    private readonly float claimShare = tuning.ClaimShare / estimates.Tables.RouteDiscount.At(tour.ReadyAt - epoch.Now);
    private readonly Place? shownNext = NextStopShown(tour);

    /// <summary>For handling one bike.</summary>
    public float BikePrice { get; } = tuning.BikePrice + secondPrice * epoch.Travel.Handling.SecondsPerBike;

    /// <summary>For driving to a stop and parking there.</summary>
    public float PriceOf(Leg leg) => prices.Stop + prices.Km * (float)leg.Km + secondPrice * leg.Seconds;

    /// <summary>How much a gain or cost counts, by how soon the van gets to it.</summary>
    public float Weight(Moment arriveAt) => discount.At(arriveAt - tour.ReadyAt);

    /// <summary>The weight of a gain at a place, less that of the other van which would have had it anyway.</summary>
    public float Share(Place place, float weight) => weight - claimShare * estimates[place].Claim;

    /// <summary>What a route gains by starting with the next stop that the driver has been shown.</summary>
    public float ForKeeping(Place nextStop)
    {
        if (nextStop != shownNext)
            return 0;
        // Fines make gains large, and with them the changes that one rider causes.
        var station = estimates[nextStop];
        var at = epoch.Outlook.SlotsTo(epoch.Now);
        var fines = station.Fines?.At(StationTable.Split(at).Slot, station.BikesAt(at)) ?? 0;
        return estimates.Tables.Scarcity.ChangePrice + tuning.ChangeShareOfFines * fines;
    }

    /// <summary>
    /// A driver who was sent to move bikes should not find nothing to do, unless moving any does harm.
    /// </summary>
    public float ForWorkAtPinnedStop => tour.PublishedPinnedBikes == 0 ? 0 : tuning.IdleStopPrice;

    /// <summary>What a stop gains in broken bikes. The depot gains once the van has no room for more of them.</summary>
    public float ForBroken(Place place)
    {
        var onBoard = tour.Report.Cargo.Broken;
        if (place.IsDepot)
            return onBoard >= tour.MostBroken ? tuning.BrokenPrice * onBoard : 0;
        var waiting = epoch.Stock.Broken(place);
        if (waiting == 0 || estimates[place].Claim > 0)
            return 0;
        return tuning.BrokenPrice * Math.Clamp(tour.MostBroken - onBoard, 0, waiting);
    }

    /// <summary>The score of the tour's stops, worked out plainly, to check the search's running sums.</summary>
    public float FromScratch()
    {
        var score = 0f;
        var from = tour.Report.Place;
        var load = tour.Report.Cargo.Bikes;
        foreach (var (index, stop) in tour.Stops.Index())
        {
            if (index >= tour.FirstFreeStop)
                score += ForFreeStop(stop, from, load);
            else if (!epoch.IsMidStop(tour))
                score += ForBikesMoved(stop, tour.ReadyAt, gainWeight: 1) + (stop.Bikes == 0 ? 0 : ForWorkAtPinnedStop);
            if (index == tour.FirstFreeStop)
                score += ForKeeping(stop.Place);
            from = stop.Place;
            load -= stop.Bikes;
        }
        return score;
    }

    private static Place? NextStopShown(Tour tour)
    {
        var index = tour.FirstFreeStop;
        return index < tour.Published.Count && tour.Published[index].HasWork ? tour.Published[index].Place : null;
    }

    private float ForFreeStop(Stop stop, Place from, int load)
    {
        var weight = Weight(stop.ArriveAt);
        var driving = PriceOf(epoch.Travel.Between(from, stop.Place));
        var broken = load < tour.Capacity || stop.Place.IsDepot ? ForBroken(stop.Place) : 0;
        return weight * (broken - driving) + ForBikesMoved(stop, stop.ArriveAt, Share(stop.Place, weight));
    }

    /// <param name="gainWeight">For a gain. A loss always has the full weight.</param>
    private float ForBikesMoved(Stop stop, Moment arriveAt, float gainWeight)
    {
        var handling = Weight(arriveAt) * BikePrice * Math.Abs(stop.Bikes);
        if (stop.Place.IsDepot)
            return -handling;
        var station = estimates[stop.Place];
        var at = epoch.Outlook.SlotsTo(arriveAt);
        var stock = station.BikesAt(at);
        var gain = epoch.Stock.Priority(stop.Place) * (station.Cost(at, stock) - station.Cost(at, stock + stop.Bikes));
        return gain * (gain < 0 ? Weight(arriveAt) : gainWeight) - handling;
    }
}
