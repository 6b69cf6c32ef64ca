using BikeDispatch.Cities;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A map with a circle for each station, whose area is its hours empty or full.</summary>
internal static class StationMap
{
    private const double Width = 550;
    private const double Height = 380;
    private const double Margin = 30;
    private const double KmPerDegree = 111.2;

    /// <summary>The map covers at least this much each way, so that a lone station has a scale too.</summary>
    private const double LeastKm = 0.5;

    private const string NeverEmptyOrFullColour = "#8d97a3";

    private static readonly double[] ScaleBarsKm = [500, 200, 100, 50, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1];

    /// <param name="rankedCount">How many of the first stations show their rank.</param>
    /// <param name="mostHours">The hours of the largest circle. Maps that share it can be compared.</param>
    public static Html Render(List<StationOutcome> worstFirst, int rankedCount, double mostHours)
    {
        var origin = worstFirst[0].Station.Position;
        var kmPoints = worstFirst.ConvertAll(outcome => KmFrom(origin, outcome.Station.Position));
        var (points, pixelsPerKm) = FitToMap(kmPoints);

        // The more stations there are, the smaller their circles must be.
        var largestRadius = Math.Clamp(130 / Math.Sqrt(worstFirst.Count), min: 3.5, max: 15);
        var circles = worstFirst.Zip(points, (outcome, point) =>
            Circle(outcome, point, Radius(outcome.Hours, mostHours, largestRadius))
        );

        // The worst is drawn last, so that it is on top.
        var ranks = points.Take(rankedCount).Select(RankLabel).Reverse();
        return Html.Of(
            $"""<svg class="map" viewBox="0 0 {Width} {Height}" role="img" aria-label="Map of the stations">"""
                + $"<g fill-opacity=\".6\">{circles}</g>{ranks}\n{ScaleBar(pixelsPerKm)}</svg>"
        );
    }

    private static Point KmFrom(Position origin, Position position)
    {
        // The remainder takes the short way across the 180th meridian.
        var degreesEast = Math.IEEERemainder(position.Lon - origin.Lon, 360);
        var kmEast = degreesEast * Math.Cos(double.DegreesToRadians(origin.Lat)) * KmPerDegree;
        var kmSouth = (origin.Lat - position.Lat) * KmPerDegree;
        return new Point(kmEast, kmSouth);
    }

    private static (List<Point> Pixels, double PixelsPerKm) FitToMap(List<Point> kmPoints)
    {
        var west = kmPoints.Min(point => point.X);
        var east = kmPoints.Max(point => point.X);
        var north = kmPoints.Min(point => point.Y);
        var south = kmPoints.Max(point => point.Y);
        var centre = new Point((west + east) / 2, (north + south) / 2);
        var pixelsPerKm = Math.Min(
            (Width - 2 * Margin) / Math.Max(east - west, LeastKm),
            (Height - 2 * Margin) / Math.Max(south - north, LeastKm)
        );
        var pixels = kmPoints.ConvertAll(point => new Point(
            Width / 2 + (point.X - centre.X) * pixelsPerKm,
            Height / 2 + (point.Y - centre.Y) * pixelsPerKm
        ));
        return (pixels, pixelsPerKm);
    }

    private static double Radius(double hours, double mostHours, double largestRadius)
    {
        var smallestRadius = largestRadius / 8;
        return hours == 0 ? smallestRadius : Math.Max(smallestRadius, largestRadius * Math.Sqrt(hours / mostHours));
    }

    private static Html Circle(StationOutcome outcome, Point point, double radius) =>
        Html.Of(
            $"""<circle cx="{point.X}" cy="{point.Y}" r="{radius}" fill="{ColourOf(outcome)}">"""
                + $"<title>{outcome.Station.Name}: {outcome.Hours:0.0} h</title></circle>"
        );

    private static string ColourOf(StationOutcome outcome)
    {
        if (outcome.Hours == 0)
            return NeverEmptyOrFullColour;
        return outcome.HoursEmpty >= outcome.HoursFull ? Svg.Orange : Svg.Blue;
    }

    private static Html RankLabel(Point point, int index)
    {
        var y = point.Y + Svg.TextMiddle;
        return Html.Of($"""<text class="rank" x="{point.X}" y="{y}" text-anchor="middle">{index + 1}</text>""");
    }

    /// <summary>The longest bar that takes at most a quarter of the map's width.</summary>
    private static Html ScaleBar(double pixelsPerKm)
    {
        const double Left = 12;
        var km = ScaleBarsKm.FirstOrDefault(bar => bar * pixelsPerKm <= Width / 4, ScaleBarsKm[^1]);
        var length = km * pixelsPerKm;
        return Html.Of(
            $"""<path d="M{Left},{Height - 14}v4h{length}v-4" fill="none" stroke="{Svg.Grey}"/>"""
                + $"""<text x="{Left + Svg.LabelGap + length}" y="{Height - 8}">{km} km</text>"""
        );
    }

    /// <summary>X grows to the east, and Y to the south.</summary>
    private readonly record struct Point(double X, double Y);
}
