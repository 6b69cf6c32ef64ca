using BikeDispatch.Feed.Studies;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A map and a ranked list for each variant. Variants may be cities with different stations.</summary>
internal static class WorstStationsSection
{
    private const int MostRanked = 10;

    private static readonly string[] Header = ["Station", "Hours empty", "Hours full", "Lost requests"];

    /// <param name="showsLost">False where a variant does not know its lost requests.</param>
    public static ReportSection Of(IReadOnlyList<Variant> compared, bool showsLost = true)
    {
        var outcomesByVariant = compared.Select(WorstFirst).ToList();
        var mostHours = outcomesByVariant.Max(outcomes => outcomes[0].Hours);
        var figures = compared.Zip(outcomesByVariant, (variant, outcomes) =>
            Figure(variant, outcomes, mostHours, showsLost)
        );
        return new ReportSection(
            "The worst stations",
            "A circle's area is the station's hours empty or full a day: orange if mostly empty, blue if mostly full. "
                + "North is up.",
            Html.Div("grids", figures)
        );
    }

    private static List<StationOutcome> WorstFirst(Variant variant)
    {
        double days = Math.Max(1, variant.Result.Days.Count());
        var outcomes = new List<StationOutcome>();
        foreach (var (index, station) in variant.City.Stations.Index())
        {
            var runs = variant.Result.Runs.Select(run => run.Stations[index]).ToList();
            var hoursEmpty = runs.Sum(run => (long)run.SecondsEmpty) / days / Seconds.PerHour;
            var hoursFull = runs.Sum(run => (long)run.SecondsFull) / days / Seconds.PerHour;
            var lostRequests = runs.Sum(run => (long)run.LostRentals + run.LostReturns) / days;
            outcomes.Add(new StationOutcome(station, hoursEmpty, hoursFull, lostRequests));
        }
        return [.. outcomes.OrderByDescending(outcome => outcome.Hours)];
    }

    private static Html Figure(Variant variant, List<StationOutcome> worstFirst, double mostHours, bool showsLost)
    {
        var columns = showsLost ? .. : ..^1;
        var ranked = worstFirst.Take(MostRanked).Where(outcome => outcome.Hours > 0).ToList();
        var map = StationMap.Render(worstFirst, ranked.Count, mostHours);
        var table =
            ranked.Count == 0
                ? Html.Paragraph("No station was ever empty or full.")
                : ReportPage.Table(Header[columns], ranked.Select(Row).Select(row => row[columns]));
        return Html.Of($"<figure><figcaption>{variant.Label}</figcaption>{map}{table}</figure>");
    }

    private static string[] Row(StationOutcome outcome, int index) =>
        [
            $"{index + 1}. {outcome.Station.Name}",
            FigureText.Number(outcome.HoursEmpty),
            FigureText.Number(outcome.HoursFull),
            FigureText.Number(outcome.LostRequests),
        ];
}
