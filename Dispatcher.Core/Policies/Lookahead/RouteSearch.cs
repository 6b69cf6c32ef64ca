using System.Numerics;
using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// A beam search for one van's next stops. Each level adds a stop, and keeps the best route for every load that the van
/// could then have. So a pick-up that gains little by itself survives until the drop-off that needs it.
/// </summary>
/// <remarks>
/// A node is an index: its level times <see cref="nodesPerLevel"/>, plus the van's free room. Room rises with the bikes
/// unloaded, as a station's stock does, so a row of a cost table lines up with a level. Nothing is allocated.
/// </remarks>
internal sealed class RouteSearch
{
    private const float Unreached = float.MinValue;
    private const int NoParent = -1;

    private readonly Tuning tuning;
    private readonly StationEstimates estimates;
    private readonly Neighbours neighbours;
    private readonly Discount discount;
    private readonly Shortlist shortlist;
    private readonly float kmPrice;

    private readonly int nodesPerLevel;
    private readonly float[] scores;
    private readonly LastStop[] lastStops;
    private readonly PlaceArray<Moment> backNoSoonerThan;

    private Epoch epoch = null!;
    private Tour tour = null!;
    private Scoring scoring;

    public RouteSearch(City city, Tuning tuning, StationEstimates estimates, Neighbours neighbours, Discount discount)
    {
        this.tuning = tuning;
        this.estimates = estimates;
        this.neighbours = neighbours;
        this.discount = discount;
        kmPrice = Prices.Of(city.Definition.Costs).Km;

        shortlist = new Shortlist(city, tuning, estimates, discount, kmPrice);
        nodesPerLevel = city.Vans.Select(van => van.Capacity).DefaultIfEmpty().Max() + 1 + Vector<float>.Count;
        scores = new float[(tuning.Stops + 1) * nodesPerLevel];
        lastStops = new LastStop[scores.Length];
        backNoSoonerThan = new PlaceArray<Moment>(city.Stations.Count);
    }

    /// <summary>Rewrites the tour with the best route found.</summary>
    public void Plan(Epoch epoch, Tour tour)
    {
        this.epoch = epoch;
        this.tour = tour;
        scoring = new Scoring(epoch, tour, tuning, estimates, discount, kmPrice);
        shortlist.FillFor(tour, epoch.Travel);
        Array.Fill(scores, Unreached);
        FillFirstLevel();
        foreach (var past in tour.Report.RecentStops)
            backNoSoonerThan[past.Station] = past.LeftAt + tuning.RevisitMinutes * Seconds.PerMinute;

        var best = 0;
        for (var level = 0; level <= tuning.Stops; level++)
        {
            var hasRoomForStop = level + tour.FirstFreeStop < tuning.Stops;
            for (var node = level * nodesPerLevel; node <= level * nodesPerLevel + tour.Capacity; node++)
            {
                if (scores[node] > scores[best])
                    best = node;
                if (hasRoomForStop && scores[node] > Unreached)
                    Expand(level, node);
            }
        }

        foreach (var past in tour.Report.RecentStops)
            backNoSoonerThan[past.Station] = default;
        WriteRouteTo(best);
        if (tuning.CheckScores)
            CheckScore(scores[best]);
    }

    /// <summary>The van as it is, after each count that it could still be given at its pinned stop.</summary>
    private void FillFirstLevel()
    {
        var isMidStop = epoch.IsMidStop(tour);
        tour.Rewrite(isMidStop ? tour.PublishedPinnedBikes : 0);
        var room = tour.Capacity - tour.EndLoad;
        scores[room] = 0;
        lastStops[room] = new LastStop(tour.EndPlace, NoParent, tour.EndAt);
        if (!tour.Report.Pinned || isMidStop)
            return;
        var pinned = new Visit(tour.EndPlace, tour.ReadyAt, NoParent, room, NodeIfNoneMoved: room);
        var timeForBikes = tour.TimeForBikesAtPinnedStop(tour.ReadyAt);
        ScoreEachCount(pinned, timeForBikes, scoring.ForWorkAtPinnedStop, weight: 1, share: 1);
    }

    private void Expand(int level, int node)
    {
        foreach (var place in shortlist.Places)
            TryStop(level, node, place);
        foreach (var station in neighbours.Of(lastStops[node].Place))
        {
            if (!shortlist.Contains(station))
                TryStop(level, node, station);
        }
    }

    private void TryStop(int level, int node, Place place)
    {
        if (estimates[place].IsTaken || IsOnRoute(node, place))
            return;

        var leg = epoch.Travel.Between(lastStops[node].Place, place);
        var arriveAt = epoch.Travel.Arrival(leg, lastStops[node].EndAt);
        var timeForBikes = tour.TimeForBikes(place, arriveAt);
        if (timeForBikes <= 0 || arriveAt < backNoSoonerThan[place])
            return;

        var weight = scoring.Weight(arriveAt);
        var score =
            scores[node]
            - weight * (tuning.StopPrice + kmPrice * (float)leg.Km)
            + (level == 0 ? scoring.ForKeeping(place) : 0);
        var room = node - level * nodesPerLevel;
        var nodeIfNoneMoved = node + nodesPerLevel;

        var brokenGain = scoring.ForBroken(place);
        if (brokenGain > 0 && (room > 0 || place.IsDepot))
        {
            score += weight * brokenGain;
            if (score > scores[nodeIfNoneMoved])
            {
                scores[nodeIfNoneMoved] = score;
                lastStops[nodeIfNoneMoved] = new LastStop(place, Parent: node, EndAt: arriveAt);
            }
        }

        var share = scoring.Share(place, weight);
        if (share > 0)
        {
            ScoreEachCount(
                new Visit(place, arriveAt, Parent: node, room, nodeIfNoneMoved),
                timeForBikes,
                score,
                weight,
                share
            );
        }
    }

    /// <summary>The place where a waiting van stands is not yet a stop of its route.</summary>
    private bool IsOnRoute(int node, Place place)
    {
        for (var earlier = node; earlier != NoParent; earlier = lastStops[earlier].Parent)
        {
            if (lastStops[earlier].Place == place && (lastStops[earlier].Parent != NoParent || tour.Report.Pinned))
                return true;
        }
        return false;
    }

    /// <summary>Scores each number of bikes that could be moved, and keeps those that beat their load's best.</summary>
    /// <param name="score">The route's score with no bike moved here.</param>
    /// <param name="weight">How much a loss counts.</param>
    /// <param name="share">How much a gain counts.</param>
    private void ScoreEachCount(in Visit visit, int timeForBikes, float score, float weight, float share)
    {
        if (timeForBikes <= 0)
            return;
        var pricePerBike = weight * tuning.BikePrice;
        var least = -Math.Min(timeForBikes, visit.Room);
        var most = Math.Min(timeForBikes, tour.Capacity - visit.Room);
        if (visit.Place.IsDepot)
        {
            for (var bikes = Math.Max(least, -estimates.DepotBikes); bikes <= most; bikes++)
                KeepIfBest(visit, bikes, score - pricePerBike * Math.Abs(bikes));
            return;
        }

        ref readonly var station = ref estimates[visit.Place];
        var at = epoch.Outlook.SlotsTo(visit.ArriveAt);
        var stock = station.BikesAt(at);
        least = Math.Max(least, -stock);
        most = Math.Min(most, Math.Max(0, station.Table.Stands - stock));
        // The riders that the forecast expects may never come. No van is sent for bikes, or stands, of which there are
        // none.
        if (epoch.Stock.Bikes(visit.Place) == 0)
            least = 0;
        if (epoch.Stock.FreeStands(visit.Place) == 0)
            most = 0;

        var (slot, fraction) = StationTable.Split(at);
        var costsBefore = station.Table.Costs(slot);
        var costsAfter = station.Table.Costs(slot + 1);
        var lossWeight = weight * epoch.Stock.Priority(visit.Place);
        var gainWeight = share * epoch.Stock.Priority(visit.Place);
        var costIfLeft = new Vector<float>(station.Table.Cost(at, stock));
        for (var bikes = least; bikes <= most; bikes += Vector<float>.Count)
        {
            var counts = Vector<float>.Indices + new Vector<float>(bikes);
            var before = new Vector<float>(costsBefore[(stock + bikes)..]);
            var after = new Vector<float>(costsAfter[(stock + bikes)..]);
            var gain = costIfLeft - (before + fraction * (after - before));
            var weightedGain = Vector.MinNative(gainWeight * gain, lossWeight * gain);
            var offered = new Vector<float>(score) + weightedGain - pricePerBike * Vector.Abs(counts);
            var bestSoFar = new Vector<float>(scores, visit.NodeIfNoneMoved + bikes);
            var isBetter =
                Vector.GreaterThan(offered, bestSoFar) & Vector.LessThanOrEqual(counts, new Vector<float>(most));
            if (isBetter == Vector<int>.Zero)
                continue;
            for (var lane = 0; lane < Vector<float>.Count; lane++)
            {
                if (isBetter[lane] != 0)
                    KeepIfBest(visit, bikes + lane, offered[lane]);
            }
        }
    }

    private void KeepIfBest(in Visit visit, int bikes, float score)
    {
        var node = visit.NodeIfNoneMoved + bikes;
        if (bikes != 0 && score > scores[node])
        {
            var endAt = Moment.Max(epoch.Now, visit.ArriveAt + Math.Abs(bikes) * epoch.Travel.Handling.SecondsPerBike);
            scores[node] = score;
            lastStops[node] = new LastStop(visit.Place, visit.Parent, endAt);
        }
    }

    private void WriteRouteTo(int node)
    {
        var parent = lastStops[node].Parent;
        if (parent == NoParent)
        {
            var roomNow = tour.Capacity - tour.Report.Cargo.Bikes;
            tour.Rewrite(pinnedBikes: node - roomNow);
            return;
        }

        WriteRouteTo(parent);
        var bikes = node % nodesPerLevel - parent % nodesPerLevel;
        if (bikes != 0)
            tour.Add(lastStops[node].Place, bikes);
        else
            tour.AddForBroken(lastStops[node].Place);
    }

    private void CheckScore(float searched)
    {
        var plain = scoring.FromScratch();
        var agrees = Math.Abs(plain - searched) <= 1e-3 * (1 + Math.Abs(plain));
        if (!agrees)
            throw new InvalidOperationException($"The search scored a route {searched}. From scratch it is {plain}.");
    }

    /// <summary>The end of the best route to a node.</summary>
    /// <param name="Parent">The node of the route without this stop.</param>
    private readonly record struct LastStop(Place Place, int Parent, Moment EndAt);

    /// <summary>A stop that is being tried, before its count is chosen.</summary>
    /// <param name="Room">The van's free room as it arrives.</param>
    private readonly record struct Visit(Place Place, Moment ArriveAt, int Parent, int Room, int NodeIfNoneMoved);
}
