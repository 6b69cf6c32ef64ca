using System.Globalization;
using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>What <c>fit</c> found.</summary>
internal sealed record FitSummary(
    string Method,
    List<RecordedDay> Days,
    DemandModel Model,
    bool IsCorrected,
    Accuracy? Accuracy
)
{
    private static readonly Dictionary<string, string> MethodLabels = new()
    {
        ["pooled"] = "Pooled days",
        ["paper"] = "The paper's representative day",
        ["sameDayLastWeek"] = "Same day last week",
        ["stationMean"] = "Each station's flat mean",
    };

    public IEnumerable<string> Notes()
    {
        var first = Days[0].Date;
        var last = Days[^1].Date;
        yield return $"Method: {MethodLabels[Method].ToLowerInvariant()}, "
            + $"from {Days.Count} days between {first:uuuu-MM-dd} and {last:uuuu-MM-dd}.";

        var daysLeftOut = Period.DaysBetween(first, last) + 1 - Days.Count;
        if (daysLeftOut > 0)
            yield return $"{daysLeftOut} days in between have no trips, or next to none, and are left out.";

        yield return IsCorrected
            ? "Rates are corrected for the time that stations were empty or full."
            : "Riders who found a station empty or full are not in the trips, so true demand is higher. "
                + "--stock-history corrects for that.";
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("method", Method);
        json.WriteNumber("days", Days.Count);
        json.WriteObjects("types", DayTypes(), type =>
        {
            json.WriteString("day", LowerCase(type.Kind));
            json.WriteNumber("month", type.Month);
            json.WriteString("weather", LowerCase(type.Weather));
            json.WriteNumber("days", type.Days);
            json.WriteRounded("trips", type.Trips);
        });
        if (Accuracy is null)
        {
            json.WriteNull("accuracy");
            return;
        }
        json.WriteStartObject("accuracy");
        json.WriteNumber("heldOutDays", Accuracy.HeldOutDays);
        json.WriteObjects("methods", Accuracy.Errors, error =>
        {
            json.WriteString("method", error.Method);
            json.WriteRounded("deviance", error.Deviance);
            json.WriteRounded("absoluteError", error.AbsoluteError);
        });
        json.WriteEndObject();
    }

    public void WriteText(TextWriter output)
    {
        output.WriteLine();
        foreach (var note in Notes())
            output.WriteLine(note);
        output.WriteLine();
        WriteTripsTable(output);
        output.WriteLine();
        WriteAccuracyTable(output);
        output.WriteLine();
    }

    private static string LowerCase(Enum value) => value.ToString().ToLowerInvariant();

    private static double TotalRentals(DayRates rates) =>
        Enumerable.Range(0, rates.Stations).Sum(station => (double)rates.Rentals(station).ToArray().Sum());

    /// <summary>A row for each month, and a column for each kind of day and weather.</summary>
    private void WriteTripsTable(TextWriter output)
    {
        var types = DayTypes();
        var columns = types.Select(type => (type.Kind, type.Weather)).Distinct().Order().ToList();
        var rows = types.Select(type => type.Month).Distinct().Select(Row);
        TextTable.Write(output, ["Trips a day (days seen)", .. columns.Select(Heading)], rows);

        static string Heading((DayKind Kind, Weather Weather) column) =>
            column.Weather == Weather.Unknown ? $"{column.Kind}" : $"{column.Kind}, {LowerCase(column.Weather)}";

        string[] Row(int month)
        {
            var monthName = CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);
            return [monthName, .. columns.Select(column => Cell(month, column.Kind, column.Weather))];
        }

        string Cell(int month, DayKind kind, Weather weather)
        {
            var found = types.Find(type => type.Month == month && type.Kind == kind && type.Weather == weather);
            return found is null ? "" : $"{found.Trips:0} ({found.Days})";
        }
    }

    private void WriteAccuracyTable(TextWriter output)
    {
        if (Accuracy is null)
        {
            output.WriteLine($"Accuracy is measured from {Accuracy.LeastDays} days of history.");
            return;
        }
        var title = $"Error per station-hour, last {Accuracy.HeldOutDays} days held out";
        TextTable.Write(output, [title, "Poisson deviance", "Trips off"], Accuracy.Errors.Select(Row));

        static string[] Row(ForecastError error) =>
            [MethodLabels[error.Method], $"{error.Deviance:0.000}", $"{error.AbsoluteError:0.000}"];
    }

    /// <summary>The paper's types of day that the history holds, with the rentals that the model expects.</summary>
    private List<DayTypeRow> DayTypes()
    {
        var rentalsByProfile = Model.Profiles.Select(TotalRentals).ToList();
        var daysByType = Days.GroupBy(day => (day.Type.Month, day.Type.Kind, day.Type.Weather));
        var rows = new List<DayTypeRow>();
        foreach (var days in daysByType.OrderBy(days => days.Key))
        {
            var demands = days.Select(day => Model.Types[day.Type.Index]);
            var trips = demands.Average(demand => rentalsByProfile[demand.Profile] * demand.Factor);
            rows.Add(new DayTypeRow(days.Key.Kind, days.Key.Month, days.Key.Weather, days.Count(), trips));
        }
        return rows;
    }

    private sealed record DayTypeRow(DayKind Kind, int Month, Weather Weather, int Days, double Trips);
}
