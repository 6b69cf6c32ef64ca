namespace BikeDispatch.Cities;

/// <summary>The stations nearest to each place in a straight line, nearest first; among equals, the first.</summary>
internal sealed class Neighbours
{
    /// <summary>Distances are rounded to a millimetre, so that the error of floating point breaks no tie.</summary>
    private const double StepKm = 1e-6;

    private readonly PlaceArray<Place[]> nearest;

    public Neighbours(City city, int most)
    {
        var count = Math.Min(most, city.Stations.Count - 1);
        var byLatitude = city
            .Places.OrderBy(place => city.PositionOf(place).Lat)
            .Select(place => LocatedPlace.Of(place, city.PositionOf(place)))
            .ToArray();
        nearest = new PlaceArray<Place[]>(city.Stations.Count);
        for (var index = 0; index < byLatitude.Length; index++)
            nearest[byLatitude[index].Place] = count > 0 ? FindNearest(byLatitude, index, count) : [];
    }

    public ReadOnlySpan<Place> Of(Place place) => nearest[place];

    /// <summary>Searches north and south together, until latitude alone puts the rest too far away.</summary>
    private static Place[] FindNearest(LocatedPlace[] byLatitude, int index, int count)
    {
        var own = byLatitude[index];
        var found = new Place[count];
        var distances = new double[count];
        Array.Fill(distances, double.MaxValue);
        var anyInReach = true;
        for (var offset = 1; anyInReach; offset++)
        {
            anyInReach = false;
            foreach (var otherIndex in (ReadOnlySpan<int>)[index - offset, index + offset])
            {
                if (otherIndex < 0 || otherIndex >= byLatitude.Length)
                    continue;
                var other = byLatitude[otherIndex];
                if (Math.Abs(other.KmNorth - own.KmNorth) > distances[^1] + StepKm)
                    continue;
                anyInReach = true;
                var km = Math.Round(own.Point.KmTo(other.Point) / StepKm) * StepKm;
                if (!other.Place.IsDepot)
                    InsertInOrder(found, distances, other.Place, km);
            }
        }
        return found;
    }

    private static void InsertInOrder(Place[] found, double[] distances, Place station, double km)
    {
        var at = distances.Length - 1;
        if (!GoesBefore(at))
            return;
        for (; at > 0 && GoesBefore(at - 1); at--)
        {
            found[at] = found[at - 1];
            distances[at] = distances[at - 1];
        }
        found[at] = station;
        distances[at] = km;

        bool GoesBefore(int rank) =>
            km < distances[rank] || (km == distances[rank] && station.Index < found[rank].Index);
    }

    private readonly record struct LocatedPlace(Place Place, double KmNorth, GlobePoint Point)
    {
        public static LocatedPlace Of(Place place, Position position) =>
            new(place, double.DegreesToRadians(position.Lat) * GlobePoint.EarthRadiusKm, GlobePoint.Of(position));
    }
}
