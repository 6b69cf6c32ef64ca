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
    bool Corrected,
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
        yield return $"Method: {MethodLabels[Method].ToLowerInvariant()}, from {Days.Count} days between {Days[0].Date:uuuu-MM-dd} and {Days[^1].Date:uuuu-MM-dd}.";
        if (Period.DaysBetween(Days[0].Date, Days[^1].Date) + 1 - Days.Count is > 0 and var without)
            yield return $"{without} days in between have no trips, or next to none, and are left out.";
        yield return Corrected
            ? "Rates are corrected for the time that stations were empty or full."
            : "Riders who found a station empty or full are not in the trips, so true demand is higher. --stock-history corrects for that.";
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("method", Method);
        json.WriteNumber("days", Days.Count);
        json.WriteObjects("types", Types(), type =>
        {
            json.WriteString("day", Word(type.Kind));
            json.WriteNumber("month", type.Month);
            json.WriteString("weather", Word(type.Weather));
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
        output.WriteLine(string.Join(Environment.NewLine, Notes()));
        output.WriteLine();
        var types = Types();
        var columns = types.Select(type => (type.Kind, type.Weather)).Distinct().Order().ToList();
        TextTable.Write(
            output,
            [
                "Trips a day (days seen)",
                .. columns.Select(column =>
                    column.Weather == Weather.Unknown ? $"{column.Kind}" : $"{column.Kind}, {Word(column.Weather)}"
                ),
            ],
            types
                .GroupBy(type => type.Month)
                .Select(month =>
                    columns
                        .Select(column =>
                            month.FirstOrDefault(type => (type.Kind, type.Weather) == column) is { } type
                                ? $"{type.Trips:0} ({type.Days})"
                                : ""
                        )
                        .Prepend($"{new LocalDate(2000, month.Key, 1):MMMM}")
                        .ToArray()
                )
        );
        output.WriteLine();
        if (Accuracy is null)
        {
            output.WriteLine($"Accuracy is measured from {Accuracy.LeastDays} days of history.");
        }
        else
        {
            TextTable.Write(
                output,
                [$"Error per station-hour, last {Accuracy.HeldOutDays} days held out", "Poisson deviance", "Trips off"],
                Accuracy.Errors.Select(Row)
            );
        }

        output.WriteLine();

        static string[] Row(ForecastError error) =>
            [MethodLabels[error.Method], $"{error.Deviance:0.000}", $"{error.AbsoluteError:0.000}"];
    }

    private static string Word<T>(T value)
        where T : Enum => value.ToString().ToLowerInvariant();

    /// <summary>The paper's types of day that the history holds, with the rentals that the model expects on them.</summary>
    private List<TypeRow> Types()
    {
        var totals = Model
            .Profiles.Select(rates =>
                Enumerable.Range(0, rates.Stations).Sum(station => (double)rates.Rentals(station).ToArray().Sum())
            )
            .ToList();
        return
        [
            .. Days.GroupBy(
                    day => (day.Type.Month, day.Type.Kind, day.Type.Weather),
                    day => Model.Types[day.Type.Index]
                )
                .OrderBy(type => type.Key)
                .Select(type => new TypeRow(
                    type.Key.Kind,
                    type.Key.Month,
                    type.Key.Weather,
                    type.Count(),
                    type.Average(day => totals[day.Profile] * day.Factor)
                )),
        ];
    }

    private sealed record TypeRow(DayKind Kind, int Month, Weather Weather, int Days, double Trips);
}
