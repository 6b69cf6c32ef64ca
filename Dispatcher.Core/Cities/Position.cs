namespace BikeDispatch.Cities;

internal readonly record struct Position(double Lat, double Lon)
{
    public double KmTo(Position other) => GlobePoint.Of(this).KmTo(GlobePoint.Of(other));
}

/// <summary>
/// A position on the unit sphere, from which a distance costs one square root. Cities need no distance matrix.
/// </summary>
internal readonly record struct GlobePoint(double X, double Y, double Z)
{
    public const double EarthRadiusKm = 6371.0088;

    public static GlobePoint Of(Position position)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(position.Lat));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(position.Lon));
        return new(cosLat * cosLon, cosLat * sinLon, sinLat);
    }

    public double KmTo(in GlobePoint other)
    {
        var dx = X - other.X;
        var dy = Y - other.Y;
        var dz = Z - other.Z;
        var square = (dx * dx + dy * dy + dz * dz) * 0.25;
        var halfChord = Math.Sqrt(square);
        // Within 60 km the arcsine's series is exact to a double's precision, and several times faster.
        var halfAngle =
            halfChord < 0.005
                ? halfChord * (1 + square * (1.0 / 6 + square * (3.0 / 40)))
                : Math.Asin(Math.Min(1, halfChord));
        return 2 * EarthRadiusKm * halfAngle;
    }
}
