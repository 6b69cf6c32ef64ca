using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>The terms of one van's score at one epoch.</summary>
internal readonly struct Scoring(Epoch epoch, Tour tour, Tuning tuning, Survey survey, Discount discount, float kmPrice)
{
    private readonly float now = epoch.Outlook.SlotsTo(epoch.Now);
    private readonly float claimShare = tuning.ClaimShare / discount.At(tour.ReadyAt - epoch.Now);

    /// <summary>The next stop that the driver has been shown, or -1.</summary>
    public int Promised { get; } = (tour.State.Pinned ? 1 : 0) is var next && next < tour.Published.Count && tour.Published[next].Bikes != 0
        ? tour.Published[next].Place
        : -1;

    public float Weight(Moment arriveAt) => discount.At(arriveAt - tour.ReadyAt);

    /// <summary>The weight of a gain at a place, less that of the other van which would have had it anyway.</summary>
    public float Share(int place, float weight) => weight - claimShare * survey[place].Claim;

    /// <summary>
    /// What a station costs if no van comes. By the arrival its stock will have strayed from the forecast, which costs more than
    /// the forecast stock itself does, and which the van can mend because it counts again on arrival.
    /// </summary>
    public float CostIfLeft(in Survey.Entry station, float at, int stock)
    {
        var table = station.Table;
        var (cost, variance) = (table.Cost(at, stock), table.Traffic(at) - table.Traffic(now));
        var step = variance > 0.01f ? float.ConvertToIntegerNative<int>(MathF.Sqrt(variance) + 0.99f) : 0;
        if (step == 0)
            return cost;
        var rise = (table.Cost(at, Math.Max(0, stock - step)) + table.Cost(at, Math.Min(station.Most, stock + step))) / 2 - cost;
        return rise > 0 ? cost + tuning.RiskShare * variance / (step * step) * rise : cost;
    }

    /// <summary>The score of the tour's stops, worked out plainly, to check the search's running sums against.</summary>
    public float FromScratch(City city)
    {
        var (score, from) = (0f, tour.State.Place);
        foreach (var (index, stop) in tour.Stops.Index())
        {
            var pinned = index == 0 && tour.State.Pinned;
            if (pinned && (epoch.IsMidStop(tour) || stop.Bikes == 0))
                continue;
            var arriveAt = pinned ? tour.ReadyAt : stop.ArriveAt;
            var weight = Weight(arriveAt);
            score -= weight * (tuning.BikePrice * Math.Abs(stop.Bikes) + (pinned ? 0 : kmPrice * (float)city.Travel.Between(from, stop.Place).Km));
            if (index == (tour.State.Pinned ? 1 : 0) && stop.Place == Promised)
                score += tuning.ChangePrice;
            from = stop.Place;
            if (stop.Place == city.DepotPlace)
                continue;
            var (station, at) = (survey[stop.Place], epoch.Outlook.SlotsTo(arriveAt));
            var stock = station.BikesAt(at);
            var gain = CostIfLeft(station, at, stock) - station.Table.Cost(at, stock + stop.Bikes);
            score += gain * (gain < 0 || pinned ? weight : Share(stop.Place, weight));
        }
        return score;
    }
}
