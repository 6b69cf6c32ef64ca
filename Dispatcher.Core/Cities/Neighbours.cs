namespace BikeDispatch.Cities;

/// <summary>The stations nearest to each place as the crow flies, nearest first.</summary>
internal sealed class Neighbours
{
    private readonly int[] nearest;
    private readonly int count;

    public Neighbours(City city, int most)
    {
        count = Math.Min(most, city.DepotPlace - 1);
        nearest = new int[(city.DepotPlace + 1) * count];
        var byLatitude = Enumerable
            .Range(0, city.DepotPlace + 1)
            .OrderBy(place => city.PositionOf(place).Lat)
            .ToArray();
        var northing = Array.ConvertAll(byLatitude, place =>
            double.DegreesToRadians(city.PositionOf(place).Lat) * GlobePoint.EarthRadiusKm
        );
        var points = Array.ConvertAll(byLatitude, place => GlobePoint.Of(city.PositionOf(place)));
        var distances = new double[count];
        for (var own = 0; own < byLatitude.Length && count > 0; own++)
        {
            Array.Fill(distances, double.MaxValue);
            var found = nearest.AsSpan(byLatitude[own] * count, count);
            // Sweep north and south together, until latitude alone puts the rest too far away.
            for (var (offset, open) = (1, true); open; offset++)
            {
                open = false;
                foreach (var other in (ReadOnlySpan<int>)[own - offset, own + offset])
                {
                    if (
                        other < 0
                        || other >= byLatitude.Length
                        || Math.Abs(northing[other] - northing[own]) > distances[^1]
                    )
                    {
                        continue;
                    }

                    open = true;
                    if (byLatitude[other] != city.DepotPlace)
                        Insert(found, distances, byLatitude[other], points[own].KmTo(points[other]));
                }
            }
        }
    }

    public ReadOnlySpan<int> Of(int place) => nearest.AsSpan(place * count, count);

    private static void Insert(Span<int> found, double[] distances, int station, double km)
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
}
