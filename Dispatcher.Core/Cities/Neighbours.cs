namespace BikeDispatch.Cities;

/// <summary>The stations nearest to each place in a straight line, nearest first.</summary>
internal sealed class Neighbours
{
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
                if (Math.Abs(other.KmNorth - own.KmNorth) > distances[^1])
                    continue;
                anyInReach = true;
                if (!other.Place.IsDepot)
                    InsertInOrder(found, distances, other.Place, own.Point.KmTo(other.Point));
            }
        }
        return found;
    }

    private static void InsertInOrder(Place[] found, double[] distances, Place station, double km)
    {
        var at = distances.Length - 1;
        if (km >= distances[at])
            return;
        for (; at > 0 && distances[at - 1] > km; at--)
        {
            found[at] = found[at - 1];
            distances[at] = distances[at - 1];
        }
        found[at] = station;
        distances[at] = km;
    }

    private readonly record struct LocatedPlace(Place Place, double KmNorth, GlobePoint Point)
    {
        public static LocatedPlace Of(Place place, Position position) =>
            new(place, double.DegreesToRadians(position.Lat) * GlobePoint.EarthRadiusKm, GlobePoint.Of(position));
    }
}
