using BikeDispatch.Cities;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A map and a ranked list for each variant. Variants may be different cities, so each has its own stations.</summary>
internal static class WorstStations
{
    private const int Ranked = 10;
    private const double Width = 550;
    private const double Height = 380;
    private const double Margin = 30;
    private const double KmPerDegree = 111.2;
    private const string EmptyColour = "#d2620f";
    private const string FullColour = "#1f62a8";

    private static readonly double[] ScaleKm = [500, 200, 100, 50, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1];

    public static Section Of(IReadOnlyList<Variant> compared)
    {
        var ranked = compared.Select(Rank).ToList();
        var worst = ranked.Max(stations => stations[0].Hours);
        return new(
            "The worst stations",
            "A circle's area is the station's hours empty or full a day: orange if mostly empty, blue if mostly full. North is up.",
            Html.Of(
                $"""
                <div class="grids">{ranked.Select(
                    (stations, i) =>
                        Html.Of(
                            $"<figure><figcaption>{compared[i].Label}</figcaption>{Map(stations, worst)}{List(stations)}</figure>"
                        )
                )}</div>
                """
            )
        );
    }

    private static List<Trouble> Rank(Variant variant)
    {
        var runs = variant.Result.Runs;
        var days = (double)Math.Max(1, variant.Result.Days.Count());
        return
        [
            .. variant
                .City.Stations.Select(
                    (station, i) =>
                        new Trouble(
                            station,
                            runs.Sum(run => (long)run.Stations[i].SecondsEmpty) / days / Seconds.PerHour,
                            runs.Sum(run => (long)run.Stations[i].SecondsFull) / days / Seconds.PerHour,
                            runs.Sum(run => (long)run.Stations[i].LostRentals + run.Stations[i].LostReturns) / days
                        )
                )
                .OrderByDescending(trouble => trouble.Hours),
        ];
    }

    private static Html List(List<Trouble> stations) =>
        stations[0].Hours == 0
            ? Html.Paragraph("No station was ever empty or full.")
            : ReportPage.Table(
                ["Station", "Hours empty", "Hours full", "Lost requests"],
                Worst(stations)
                    .Select(
                        (trouble, rank) =>
                            new[]
                            {
                                $"{rank + 1}. {trouble.Station.Name}",
                                Wording.Number(trouble.Empty),
                                Wording.Number(trouble.Full),
                                Wording.Number(trouble.Lost),
                            }
                    )
            );

    private static IEnumerable<Trouble> Worst(List<Trouble> stations) =>
        stations.Take(Ranked).Where(trouble => trouble.Hours > 0);

    private static Html Map(List<Trouble> stations, double worst)
    {
        var origin = stations[0].Station.Position;
        var points = stations.ConvertAll(trouble =>
            (
                X: Math.IEEERemainder(trouble.Station.Position.Lon - origin.Lon, 360)
                    * Math.Cos(double.DegreesToRadians(origin.Lat))
                    * KmPerDegree,
                Y: (origin.Lat - trouble.Station.Position.Lat) * KmPerDegree
            )
        );
        var west = points.Min(point => point.X);
        var east = points.Max(point => point.X);
        var north = points.Min(point => point.Y);
        var south = points.Max(point => point.Y);
        var perKm = Math.Min(
            (Width - 2 * Margin) / Math.Max(east - west, 0.5),
            (Height - 2 * Margin) / Math.Max(south - north, 0.5)
        );
        points = points.ConvertAll(point =>
            (Width / 2 + (point.X - (west + east) / 2) * perKm, Height / 2 + (point.Y - (north + south) / 2) * perKm)
        );

        var largest = Math.Clamp(130 / Math.Sqrt(stations.Count), 3.5, 15);
        var circles = stations.Select(
            (trouble, i) =>
                Html.Of(
                    $"""
                    <circle cx="{points[i].X}" cy="{points[i].Y}" r="{Math.Max(
                        largest / 8,
                        trouble.Hours == 0 ? 0 : largest * Math.Sqrt(trouble.Hours / worst)
                    )}" fill="{(
                        trouble.Hours == 0 ? "#8d97a3"
                        : trouble.Empty >= trouble.Full ? EmptyColour
                        : FullColour
                    )}"><title>{trouble.Station.Name}: {trouble.Hours:0.0} h</title></circle>
                    """
                )
        );
        var ranks = Worst(stations)
            .Select(
                (_, i) =>
                    Html.Of(
                        $"""<text class="rank" x="{points[i].X}" y="{points[i].Y + 4}" text-anchor="middle">{i + 1}</text>"""
                    )
            );
        var scale = ScaleKm.FirstOrDefault(km => km * perKm <= Width / 4, ScaleKm[^1]);
        return Html.Of(
            $"""
            <svg class="map" viewBox="0 0 {Width} {Height}" role="img" aria-label="Map of the stations"><g fill-opacity=".6">{circles}</g>{ranks.Reverse()}
            <path d="M12,{Height - 14}v4h{scale * perKm}v-4" fill="none" stroke="#525d6b"/><text x="{18
                + scale * perKm}" y="{Height - 8}">{scale} km</text></svg>
            """
        );
    }

    private sealed record Trouble(Station Station, double Empty, double Full, double Lost)
    {
        public double Hours => Empty + Full;
    }
}
