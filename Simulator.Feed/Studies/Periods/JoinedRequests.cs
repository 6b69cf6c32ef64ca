using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Studies.Periods;

/// <summary>
/// Joins the lone rentals and returns that counts show into likely trips. Left alone, each lost rental would add a
/// bike to the city, and each lost return would take one away.
/// </summary>
internal static class JoinedRequests
{
    private const int LongestTripSeconds = 3 * Seconds.PerHour;

    /// <summary>A return goes to the nearest of this many riders who have been out the longest.</summary>
    private const int RidersCompared = 32;

    /// <returns>
    /// Trips at the requests' own times and stations. A request with no partner is left out: it was mostly a bike that
    /// staff added or took away, and together they would change the size of the fleet.
    /// </returns>
    public static List<Trip> Of(City city, IEnumerable<Trip> requests)
    {
        var trips = new List<Trip>();
        var riding = new LinkedList<Trip>();
        // One poll may show both ends of a short trip.
        var rentalsFirst = requests
            .OrderBy(request => request.StartedAt.UnixSeconds)
            .ThenBy(request => request.From == Trip.UnknownStation);
        foreach (var request in rentalsFirst)
        {
            while (riding.First is { } oldest && request.StartedAt - oldest.Value.StartedAt > LongestTripSeconds)
                riding.RemoveFirst();

            if (request.To == Trip.UnknownStation)
            {
                riding.AddLast(request);
            }
            else if (NearestRider(city, riding, request) is { } rider)
            {
                trips.Add(rider.Value with { EndedAt = request.StartedAt, To = request.To });
                riding.Remove(rider);
            }
        }
        return trips;
    }

    private static LinkedListNode<Trip>? NearestRider(City city, LinkedList<Trip> riding, Trip loneReturn)
    {
        LinkedListNode<Trip>? nearest = null;
        var leastKm = double.MaxValue;
        var rider = riding.First;
        for (var compared = 0; compared < RidersCompared && rider is not null; compared++)
        {
            var km = city.Travel.FormulaKm(Place.Station(rider.Value.From), Place.Station(loneReturn.To));
            if (km < leastKm)
            {
                nearest = rider;
                leastKm = km;
            }
            rider = rider.Next;
        }
        return nearest;
    }
}
