using System.Numerics;
using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// A beam search for one van's next stops. Each level adds a stop, and keeps the best route for every load that the van
/// could then have. So a pick-up that gains little by itself survives until the drop-off that needs it.
/// </summary>
/// <remarks>
/// A node is an index: by level, then by lane, then by the van's free room. Room rises with the bikes unloaded, as a
/// station's stock does, so a row of a cost table lines up with a lane. Nothing is allocated.
/// </remarks>
internal sealed class RouteSearch
{
    private const float Unreached = float.MinValue;
    private const int NoParent = -1;

    private readonly Tuning tuning;
    private readonly StationEstimates estimates;
    private readonly Neighbours neighbours;
    private readonly Shortlist shortlist;
    private readonly Prices prices;

    private readonly int nodesPerLane;
    private readonly int nodesPerLevel;
    private readonly float[] scores;
    private readonly LastStop[] lastStops;
    private readonly PlaceArray<Moment> backNoSoonerThan;

    private Epoch epoch = null!;
    private Tour tour = null!;
    private Scoring scoring;

    public RouteSearch(City city, Tuning tuning, SearchSize size, StationEstimates estimates, Neighbours neighbours)
    {
        this.tuning = tuning;
        this.estimates = estimates;
        this.neighbours = neighbours;
        Size = size;
        prices = Prices.Of(city.Definition.Costs);

        shortlist = new Shortlist(city, size, estimates, prices.Km);
        nodesPerLane = city.Vans.Select(van => van.Capacity).DefaultIfEmpty().Max() + 1 + Vector<float>.Count;
        nodesPerLevel = size.Lanes * nodesPerLane;
        scores = new float[(size.Stops + 1) * nodesPerLevel];
        lastStops = new LastStop[scores.Length];
        backNoSoonerThan = new PlaceArray<Moment>(city.Stations.Count);
    }

    public SearchSize Size { get; }

    /// <summary>Rewrites the tour with the best route found.</summary>
    public void Plan(Epoch epoch, Tour tour)
    {
        this.epoch = epoch;
        this.tour = tour;
        shortlist.FillFor(tour, epoch.Travel);
        foreach (var past in tour.Report.RecentStops)
            backNoSoonerThan[past.Station] = past.LeftAt + tuning.RevisitMinutes * Seconds.PerMinute;

        var secondPrice = estimates.Tables.Scarcity.SecondPrice;
        Search(secondPrice);
        // Time is worth nothing to a van that would stand idle, so smaller jobs will do.
        if (secondPrice > 0 && tour.Stops.Count == tour.FirstFreeStop)
            Search(secondPrice: 0);

        foreach (var past in tour.Report.RecentStops)
            backNoSoonerThan[past.Station] = default;
    }

    private void Search(float secondPrice)
    {
        scoring = new Scoring(epoch, tour, tuning, estimates, prices, secondPrice);
        Array.Fill(scores, Unreached);
        FillFirstLevel();
        for (var level = 0; level + tour.FirstFreeStop < Size.Stops; level++)
        {
            for (var room = 0; room <= tour.Capacity; room++)
                ExpandBestLanes(level, room);
        }

        var best = 0;
        for (var node = 1; node < scores.Length; node++)
        {
            if (scores[node] > scores[best])
                best = node;
        }
        WriteRouteTo(best);
        if (tuning.CheckScores)
            CheckScore(scores[best]);
    }

    private void ExpandBestLanes(int level, int room)
    {
        var first = level * nodesPerLevel + room;
        var end = first + nodesPerLevel;
        for (var node = first; node < end; node += nodesPerLane)
        {
            var betterLanes = 0;
            for (var other = first; other < end; other += nodesPerLane)
                betterLanes += scores[other] > scores[node] ? 1 : 0;
            if (scores[node] > Unreached && betterLanes < Size.RoutesPerLoad)
                Expand(level, node);
        }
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
        var score = scores[node] - weight * scoring.PriceOf(leg) + (level == 0 ? scoring.ForKeeping(place) : 0);
        var room = node % nodesPerLane;
        var lane = place.IsDepot ? 0 : place.Index % Size.Lanes;
        var nodeIfNoneMoved = (level + 1) * nodesPerLevel + lane * nodesPerLane + room;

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
        var pricePerBike = weight * scoring.BikePrice;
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
        var costIfLeft = new Vector<float>(station.Cost(at, stock));
        for (var bikes = least; bikes <= most; bikes += Vector<float>.Count)
        {
            var counts = Vector<float>.Indices + new Vector<float>(bikes);
            var before = new Vector<float>(costsBefore[(stock + bikes)..]);
            var after = new Vector<float>(costsAfter[(stock + bikes)..]);
            var gain = costIfLeft - (before + fraction * (after - before));
            if (station.Fines is { } fines)
                gain -= fines.From(slot, stock + bikes);
            var weightedGain = Vector.MinNative(gainWeight * gain, lossWeight * gain);
            var offered = new Vector<float>(score) + weightedGain - pricePerBike * Vector.Abs(counts);
            var bestSoFar = new Vector<float>(scores, visit.NodeIfNoneMoved + bikes);
            var isBetter =
                Vector.GreaterThan(offered, bestSoFar) & Vector.LessThanOrEqual(counts, new Vector<float>(most));
            if (isBetter == Vector<int>.Zero)
                continue;
            for (var index = 0; index < Vector<float>.Count; index++)
            {
                if (isBetter[index] != 0)
                    KeepIfBest(visit, bikes + index, offered[index]);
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
        var bikes = node % nodesPerLane - parent % nodesPerLane;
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
