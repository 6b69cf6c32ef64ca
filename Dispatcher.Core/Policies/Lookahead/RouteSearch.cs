using System.Numerics;
using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// A beam search for one van's next stops. Each level adds a stop and keeps the best route for every load that the van could then
/// have, so that a pick-up which gains little by itself survives until the drop-off that needs it. It allocates nothing.
/// </summary>
internal sealed class RouteSearch
{
    private const float None = float.MinValue;

    private readonly City city;
    private readonly Tuning tuning;
    private readonly StationEstimates survey;
    private readonly Neighbours neighbours;
    private readonly Discount discount;
    private readonly Shortlist shortlist;
    private readonly float kmPrice;
    private readonly int secondsPerBike;
    private readonly int width;

    // By level and then by the van's free room, which rises with the bikes unloaded just as the station's stock does.
    private readonly float[] scores;
    private readonly Node[] nodes;

    private Epoch epoch = null!;
    private Tour tour = null!;
    private Scoring scoring;

    public RouteSearch(City city, Tuning tuning, StationEstimates survey, Neighbours neighbours, Discount discount)
    {
        this.city = city;
        this.tuning = tuning;
        this.survey = survey;
        this.neighbours = neighbours;
        this.discount = discount;
        kmPrice = Prices.Of(city.Definition.Costs).Km;
        secondsPerBike = city.Handling.SecondsPerBike;
        shortlist = new Shortlist(city, tuning, survey, discount, kmPrice);
        width = city.Vans.Select(van => van.Capacity).DefaultIfEmpty().Max() + 1 + Vector<float>.Count;
        scores = new float[(tuning.Stops + 1) * width];
        nodes = new Node[scores.Length];
    }

    /// <summary>Rewrites the tour with the best route found.</summary>
    public void Plan(Epoch now, Tour own)
    {
        epoch = now;
        tour = own;
        scoring = new Scoring(epoch, tour, tuning, survey, discount, kmPrice);
        shortlist.DrawUp(tour);
        Array.Fill(scores, None);
        Begin();

        var best = 0;
        for (var level = 0; level <= tuning.Stops; level++)
        {
            for (var node = level * width; node <= level * width + tour.Capacity; node++)
            {
                if (scores[node] > scores[best])
                    best = node;
                if (scores[node] > None && level + (tour.State.Pinned ? 1 : 0) < tuning.Stops)
                    Expand(level, node);
            }
        }
        Write(best);

        if (
            tuning.CheckScores
            && scoring.FromScratch(city) is var plain
            && !(Math.Abs(plain - scores[best]) <= 1e-3 * (1 + Math.Abs(plain)))
        )
        {
            throw new InvalidOperationException(
                $"The search scored a route {scores[best]}, but from scratch it scores {plain}."
            );
        }
    }

    /// <summary>Level 0: the van as it is, after each count that it could still be given at its pinned stop.</summary>
    private void Begin()
    {
        var midStop = epoch.IsMidStop(tour);
        tour.Rewrite(midStop ? tour.PublishedPinnedBikes : 0);
        var room = tour.Capacity - tour.EndLoad;
        scores[room] = 0;
        nodes[room] = new Node(tour.EndPlace, -1, tour.EndAt);
        if (tour.State.Pinned && !midStop)
            Offer(0, -1, room, tour.EndPlace, tour.ReadyAt, 0, 1, 1);
    }

    private void Expand(int level, int node)
    {
        foreach (var place in shortlist.Places)
            Try(level, node, place);
        foreach (var station in neighbours.Of(nodes[node].Place))
        {
            if (!shortlist.Contains(station))
                Try(level, node, station);
        }
    }

    private void Try(int level, int node, int place)
    {
        if (survey[place].Claim == StationEstimates.Entry.Taken)
            return;
        for (var earlier = node; earlier >= 0; earlier = nodes[earlier].Parent)
        {
            if (nodes[earlier].Place == place && (nodes[earlier].Parent >= 0 || tour.State.Pinned))
                return;
        }

        var leg = city.Travel.Between(nodes[node].Place, place);
        var arriveAt = city.Travel.Arrival(leg, nodes[node].EndAt);
        var weight = scoring.Weight(arriveAt);
        var score =
            scores[node]
            - weight * kmPrice * (float)leg.Km
            + (level == 0 && place == scoring.Promised ? tuning.ChangePrice : 0);
        var room = node - level * width;
        if (scoring.ForBroken(place) is > 0 and var gain && (room > 0 || place == city.DepotPlace))
        {
            score += weight * gain;
            if (score > scores[node + width] && tour.TimeForBikes(place, arriveAt) > 0)
            {
                scores[node + width] = score;
                nodes[node + width] = new Node(place, node, arriveAt);
            }
        }
        if (scoring.Share(place, weight) is > 0 and var share)
            Offer(level + 1, node, room, place, arriveAt, score, weight, share);
    }

    /// <summary>Scores every number of bikes that could be moved at a stop, and keeps those that beat their load's best.</summary>
    private void Offer(
        int level,
        int parent,
        int room,
        int place,
        Moment arriveAt,
        float score,
        float weight,
        float share
    )
    {
        var time = tour.TimeForBikes(place, arriveAt);
        if (time <= 0)
            return;
        var perBike = weight * tuning.BikePrice;
        var least = -Math.Min(time, room);
        var most = Math.Min(time, tour.Capacity - room);
        var unmoved = level * width + room;
        if (place == city.DepotPlace)
        {
            for (var bikes = Math.Max(least, -survey.DepotBikes); bikes <= most; bikes++)
                Keep(unmoved, bikes, score - perBike * Math.Abs(bikes), place, parent, arriveAt);
            return;
        }

        ref readonly var station = ref survey[place];
        var at = epoch.Outlook.SlotsTo(arriveAt);
        var stock = station.BikesAt(at);
        least = Math.Max(least, -stock);
        most = Math.Min(most, Math.Max(0, station.Table.Stands - stock));
        var (slot, fraction) = StationTable.Split(at);
        ReadOnlySpan<float> before = station.Table.Costs(slot);
        ReadOnlySpan<float> after = station.Table.Costs(slot + 1);
        weight = weight * epoch.Stock.Priority(place);
        share = share * epoch.Stock.Priority(place);
        var ifLeft = new Vector<float>(station.Table.Cost(at, stock));
        for (var bikes = least; bikes <= most; bikes += Vector<float>.Count)
        {
            var counts = Vector<float>.Indices + new Vector<float>(bikes);
            var early = new Vector<float>(before[(stock + bikes)..]);
            var gain = ifLeft - (early + fraction * (new Vector<float>(after[(stock + bikes)..]) - early));
            var offered =
                new Vector<float>(score) + Vector.MinNative(share * gain, weight * gain) - perBike * Vector.Abs(counts);
            var better =
                Vector.GreaterThan(offered, new Vector<float>(scores, unmoved + bikes))
                & Vector.LessThanOrEqual(counts, new Vector<float>(most));
            if (better == Vector<int>.Zero)
                continue;
            for (var lane = 0; lane < Vector<float>.Count; lane++)
            {
                if (better[lane] != 0)
                    Keep(unmoved, bikes + lane, offered[lane], place, parent, arriveAt);
            }
        }
    }

    private void Keep(int unmoved, int bikes, float score, int place, int parent, Moment arriveAt)
    {
        if (bikes != 0 && score > scores[unmoved + bikes])
        {
            scores[unmoved + bikes] = score;
            nodes[unmoved + bikes] = new Node(
                place,
                parent,
                Moment.Max(epoch.Now, arriveAt + Math.Abs(bikes) * secondsPerBike)
            );
        }
    }

    private void Write(int node)
    {
        var parent = nodes[node].Parent;
        if (parent < 0)
        {
            tour.Rewrite(node - (tour.Capacity - tour.State.Load));
            return;
        }
        Write(parent);
        if (node % width - parent % width is not 0 and var bikes)
            tour.Add(nodes[node].Place, bikes);
        else
            tour.AddForBroken(nodes[node].Place);
    }

    /// <param name="Parent">The node of the route without its last stop, or -1 at level 0.</param>
    private readonly record struct Node(int Place, int Parent, Moment EndAt);
}
