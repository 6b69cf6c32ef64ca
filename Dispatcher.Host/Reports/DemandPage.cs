using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Reports;

/// <summary>A city's demand by station and hour, on each kind of day of one month.</summary>
internal static class DemandPage
{
    private const int Hours = 24;
    private const int SlotsPerHour = DayRates.Slots / Hours;
    private const int StationsShown = 12;

    public static string Render(City city, DemandModel model, int month, IReadOnlyList<string> notes)
    {
        Day Mean(string name, DayKind kind, Weather weather = Weather.Unknown) =>
            Day.Mean(
                name,
                city,
                [
                    .. DayType
                        .All.Where(type => (type.Kind, type.Month, type.Weather) == (kind, month, weather))
                        .Select(model.For),
                ]
            );

        Day[] days =
        [
            Mean("Working day", DayKind.Working),
            Mean("Saturday", DayKind.Saturday),
            Mean("Sunday or holiday", DayKind.Sunday),
        ];
        var working = days[0];
        var monthName = CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);
        var peak = working.Rentals.Index().MaxBy(hour => hour.Item).Index;
        var headline =
            $"A working day in {monthName} brings about {Whole(working.Rentals.Sum())} rentals, "
            + $"with the peak from {peak:00}:00 to {peak + 1:00}:00.";

        List<KeyFigure> figures =
        [
            .. days.Select(day => new KeyFigure(Whole(day.Rentals.Sum()), $"{day.Name}: rentals")),
        ];
        if (model.KnowsWeather && Mean("", DayKind.Working, Weather.Sunny).Rentals.Sum() is > 0 and var sunny)
        {
            var change = Mean("", DayKind.Working, Weather.Rainy).Rentals.Sum() / sunny - 1;
            figures.Add(
                new(change.ToString("+0%;−0%;0%", CultureInfo.InvariantCulture), "Rainy against sunny working day")
            );
        }
        figures.Add(
            new(
                $"{Whole(working.Stations.Count(station => station.Swing > station.Station.Capacity))} of {Whole(city.Stations.Count)}",
                "Stations whose working day swings by more than their stands"
            )
        );

        List<Section> sections = [Curves(days), .. StationSections(days)];
        if (notes.Count > 0)
        {
            sections.Add(
                new(
                    "How this was fitted",
                    "All figures are expected values; a single day varies round them.",
                    Html.List(notes)
                )
            );
        }

        return ReportPage.Render(city, $"Demand in {monthName}", headline, figures, sections);
    }

    private static Section Curves(Day[] days)
    {
        var chart = LineChart.OfDay with
        {
            Width = 360,
            Reach = days.Max(day => day.Rentals.Concat(day.Returns).Max()),
        };
        return new(
            "The city through the day",
            "All stations together, on one scale.",
            ReportPage.Beside(
                days.Select(day =>
                    chart.Render(day.Name, "bikes an hour", Line("Rentals", day.Rentals), Line("Returns", day.Returns))
                )
            )
        );

        static ChartLine Line(string name, double[] hours) =>
            new(name, [.. hours.Select((bikes, hour) => new ChartPoint(hour + 0.5, bikes))]);
    }

    private static IEnumerable<Section> StationSections(Day[] days)
    {
        string[] hours = [.. Enumerable.Range(0, Hours).Select(hour => $"{hour:00}")];
        var all = days.SelectMany(day => day.Stations).ToList();
        var rentals = new HeatMap("Station (stands)", hours, all.Max(station => station.Rentals.Max()))
        {
            TotalName = "Day",
            Faintest = 0.1,
        };
        var net = rentals with { Darkest = all.Max(station => station.Net.Max(Math.Abs)), TotalName = "Swing" };
        return days.Select(day => new Section(
            day.Name,
            "Each column is the hour that starts then. A station's swing is the gap between its highest and lowest stock if no van came: "
                + "one that exceeds its stands runs empty or full however it opens.",
            Ranked(
                rentals,
                "Busiest stations",
                "rentals an hour",
                day,
                station => station.Rentals,
                station => station.Rentals.Sum()
            ),
            Ranked(
                net,
                "Most one-sided stations",
                "returns less rentals: orange drains, blue fills",
                day,
                station => station.Net,
                station => station.Swing
            )
        ));
    }

    private static Html Ranked(
        HeatMap map,
        string title,
        string note,
        Day day,
        Func<StationDay, double[]> values,
        Func<StationDay, double> size
    )
    {
        var rows = day
            .Stations.OrderByDescending(size)
            .Select(row => new HeatRow($"{row.Station.Name} ({row.Station.Capacity})", values(row), Whole(size(row))))
            .ToList();
        var rest =
            rows.Count > StationsShown
                ? Html.Folded(
                    $"Show the other {Whole(rows.Count - StationsShown)}",
                    map.Render($"{title}, continued", note, rows.Skip(StationsShown))
                )
                : Html.Empty;
        return Html.Join([map.Render(title, note, rows.Take(StationsShown)), rest]);
    }

    private static string Whole(double number) => number.ToString("N0", CultureInfo.InvariantCulture);

    private sealed record StationDay(Station Station, double[] Rentals, double[] Returns)
    {
        public double[] Net => field ??= [.. Returns.Zip(Rentals, (returns, rentals) => returns - rentals)];

        public double Swing
        {
            get
            {
                double stock = 0;
                double lowest = 0;
                double highest = 0;
                foreach (var change in Net)
                {
                    stock += change;
                    lowest = Math.Min(lowest, stock);
                    highest = Math.Max(highest, stock);
                }
                return highest - lowest;
            }
        }
    }

    private sealed record Day(string Name, StationDay[] Stations)
    {
        public double[] Rentals =>
            field ??= [.. Enumerable.Range(0, Hours).Select(hour => Stations.Sum(station => station.Rentals[hour]))];

        public double[] Returns =>
            field ??= [.. Enumerable.Range(0, Hours).Select(hour => Stations.Sum(station => station.Returns[hour]))];

        public static Day Mean(string name, City city, DayRates[] days)
        {
            StationDay[] stations =
            [
                .. city.Stations.Select(station => new StationDay(station, new double[Hours], new double[Hours])),
            ];
            foreach (var rates in days)
            {
                for (var station = 0; station < stations.Length; station++)
                {
                    for (var slot = 0; slot < DayRates.Slots; slot++)
                    {
                        stations[station].Rentals[slot / SlotsPerHour] += rates.Rentals(station)[slot] / days.Length;
                        stations[station].Returns[slot / SlotsPerHour] += rates.Returns(station)[slot] / days.Length;
                    }
                }
            }
            return new Day(name, stations);
        }
    }
}
