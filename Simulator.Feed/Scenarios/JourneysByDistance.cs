using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>
/// Journeys for a demand that does not say where trips go, such as one fitted on counts. Nearer stations are likelier.
/// <see cref="Destinations"/> then weights them so that the returns match the forecast.
/// </summary>
internal static class JourneysByDistance
{
    private const int MostDestinations = 300;

    /// <summary>A station that is this much farther away is e times less likely.</summary>
    private const double DecayKm = 1.5;

    private const double TripsToNearest = 100_000;
    private const double RidingKmh = 12;
    private const int DockingSeconds = 2 * Seconds.PerMinute;
    private const float DurationSpread = 0.5f;

    public static bool AreNeededFor(DemandModel model) =>
        model.Journeys is null || model.Journeys.From.All(fromOneStation => fromOneStation.Length == 0);

    public static Journeys Of(City city)
    {
        var neighbours = new Neighbours(city, MostDestinations);
        var journeys = city.StationPlaces.Select(from => JourneysFrom(city, from, neighbours.Of(from).ToArray()));
        return new Journeys([.. journeys], DurationSpread);
    }

    private static Journey[] JourneysFrom(City city, Place from, Place[] nearestFirst)
    {
        return Array.ConvertAll(nearestFirst, JourneyTo);

        Journey JourneyTo(Place to)
        {
            var km = city.Travel.FormulaKm(from, to);
            var kmPastNearest = km - city.Travel.FormulaKm(from, nearestFirst[0]);
            var trips = (int)Math.Ceiling(TripsToNearest * Math.Exp(-kmPastNearest / DecayKm));
            return new Journey(to.Index, Math.Max(1, trips), DockingSeconds + (int)(km / RidingKmh * Seconds.PerHour));
        }
    }
}
