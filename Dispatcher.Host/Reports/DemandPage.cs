using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Reports;

/// <summary>A city's demand by station and hour, on each kind of day of one month.</summary>
internal static class DemandPage
{
    private const int StationsShown = 12;
    private const double ChartWidth = 360;

    public static string Render(City city, DemandModel model, int month, IReadOnlyList<string> notes)
    {
        var workingDay = new HourlyDemand(city, model, month, DayKind.Working);
        var saturday = new HourlyDemand(city, model, month, DayKind.Saturday);
        var sunday = new HourlyDemand(city, model, month, DayKind.Sunday);
        HourlyDemand[] days = [workingDay, saturday, sunday];

        var monthName = CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);
        var peakHour = workingDay.Rentals.Index().MaxBy(hour => hour.Item).Index;
        var headline =
            $"A working day in {monthName} brings about {WholeNumber(workingDay.Rentals.Sum())} rentals, "
            + $"with the peak from {peakHour:00}:00 to {peakHour + 1:00}:00.";

        var figures = days.Select(RentalsFigure).ToList();
        if (RainFigure(city, model, month) is { } rain)
            figures.Add(rain);
        figures.Add(SwingFigure(workingDay));

        List<ReportSection> sections = [CitySection(days), .. StationSections(days)];
        if (notes.Count > 0)
        {
            const string Lead = "All figures are expected values; a single day varies round them.";
            sections.Add(new ReportSection("How this was fitted", Lead, Html.List(notes)));
        }
        return ReportPage.Render(city, $"Demand in {monthName}", headline, figures, sections);
    }

    private static KeyFigure RentalsFigure(HourlyDemand day) =>
        new(WholeNumber(day.Rentals.Sum()), $"{NameOf(day)}: rentals");

    private static KeyFigure? RainFigure(City city, DemandModel model, int month)
    {
        if (!model.KnowsWeather)
            return null;
        var sunny = new HourlyDemand(city, model, month, DayKind.Working, Weather.Sunny).Rentals.Sum();
        var rainy = new HourlyDemand(city, model, month, DayKind.Working, Weather.Rainy).Rentals.Sum();
        if (sunny <= 0)
            return null;
        var change = (rainy / sunny - 1).ToString("+0%;−0%;0%", CultureInfo.InvariantCulture);
        return new KeyFigure(change, "Rainy against sunny working day");
    }

    private static KeyFigure SwingFigure(HourlyDemand workingDay)
    {
        var tooSmall = workingDay.Stations.Count(demand => demand.Swing() > demand.Station.Capacity);
        return new KeyFigure(
            $"{WholeNumber(tooSmall)} of {WholeNumber(workingDay.Stations.Count)}",
            "Stations whose working day swings by more than their stands"
        );
    }

    private static ReportSection CitySection(HourlyDemand[] days)
    {
        var chart = new DayChart(ChartWidth, days.SelectMany(LinesOf));
        var charts = days.Select(day => chart.Render(NameOf(day), "bikes an hour", LinesOf(day)));
        return new ReportSection(
            "The city through the day",
            "All stations together, on one scale.",
            ReportPage.SideBySide(charts)
        );
    }

    private static ChartLine[] LinesOf(HourlyDemand day) =>
        [Line("Rentals", day.Rentals), Line("Returns", day.Returns)];

    private static ChartLine Line(string name, double[] bikesByHour) =>
        new(name, [.. bikesByHour.Select((bikes, hour) => new ChartPoint(hour + 0.5, bikes))]);

    private static IEnumerable<ReportSection> StationSections(HourlyDemand[] days)
    {
        const string Lead =
            "Each column is the hour that starts then. "
            + "A station's swing is the gap between its highest and lowest stock if no van came: "
            + "one that exceeds its stands runs empty or full however it opens.";
        string[] hours = [.. Enumerable.Range(0, HourlyDemand.Hours).Select(hour => $"{hour:00}")];
        var ofAllDays = days.SelectMany(day => day.Stations).ToList();
        var mostRentals = ofAllDays.Max(demand => demand.Rentals.Max());
        var largestNet = ofAllDays.Max(demand => demand.NetReturns.Max(Math.Abs));
        var rentalsMap = new HeatMap("Station (stands)", TotalHeader: "Day", hours, mostRentals);
        var netMap = rentalsMap with { TotalHeader = "Swing", DarkestValue = largestNet };
        foreach (var day in days)
        {
            var rentalRows = RankedRows(day, demand => demand.Rentals, total: demand => demand.Rentals.Sum());
            var netRows = RankedRows(day, demand => demand.NetReturns, total: demand => demand.Swing());
            yield return new ReportSection(
                NameOf(day),
                Lead,
                FoldedMap(rentalsMap, "Busiest stations", "rentals an hour", rentalRows),
                FoldedMap(netMap, "Most one-sided stations", "returns less rentals: orange drains, blue fills", netRows)
            );
        }
    }

    /// <summary>A row for each station, the largest total first.</summary>
    private static List<HeatRow> RankedRows(
        HourlyDemand day,
        Func<StationDemand, double[]> values,
        Func<StationDemand, double> total
    )
    {
        var rows = new List<HeatRow>();
        foreach (var demand in day.Stations.OrderByDescending(total))
        {
            var name = $"{demand.Station.Name} ({demand.Station.Capacity})";
            rows.Add(new HeatRow(name, values(demand), WholeNumber(total(demand))));
        }
        return rows;
    }

    /// <summary>The first rows, with the others folded away.</summary>
    private static Html FoldedMap(HeatMap map, string title, string note, List<HeatRow> rows)
    {
        var first = map.Render(title, note, rows.Take(StationsShown));
        if (rows.Count <= StationsShown)
            return first;
        var others = map.Render($"{title}, continued", note, rows.Skip(StationsShown));
        return Html.Join([first, Html.Folded($"Show the other {WholeNumber(rows.Count - StationsShown)}", others)]);
    }

    private static string NameOf(HourlyDemand day) =>
        day.Kind switch
        {
            DayKind.Working => "Working day",
            DayKind.Saturday => "Saturday",
            _ => "Sunday or holiday",
        };

    private static string WholeNumber(double number) => number.ToString("N0", CultureInfo.InvariantCulture);
}
