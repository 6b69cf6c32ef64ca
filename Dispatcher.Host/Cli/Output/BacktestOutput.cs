using System.Text.Json;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Backtests;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Reports.Studies;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Prints a backtest, as text or as JSON.</summary>
internal static class BacktestOutput
{
    public static void Print(TextWriter output, Backtest backtest)
    {
        output.WriteLine(TextTable.Printable(backtest.Study.Finding));
        output.WriteLine();
        var (header, rows) = BacktestTables.Means(backtest);
        TextTable.Write(output, header, rows);
        output.WriteLine();
        FinesOutput.Print(output, backtest.Study);
        PrintList(output, BacktestPage.CaveatsTitle, backtest.Caveats);
        output.WriteLine();
        PrintList(output, "Assumptions", backtest.Study.Assumptions);
    }

    public static void WriteJson(Utf8JsonWriter json, Backtest backtest, string policy)
    {
        StudyJson.WriteHead(json, backtest.Study, policy);
        json.WriteString("from", $"{backtest.Dates[0]:uuuu-MM-dd}");
        json.WriteString("to", $"{backtest.Dates[^1]:uuuu-MM-dd}");
        json.WriteNumber("days", backtest.Dates.Count);

        json.WriteStartObject("recorded");
        WriteRecordedFigures(json, backtest, backtest.Recorded);
        json.WriteBoolean("stopsAreInferred", backtest.StopsAreInferred);
        json.WriteEndObject();

        json.WriteObjects("cells", backtest.Cells, cell =>
        {
            StudyJson.WriteVariant(json, cell, compared: backtest.Metrics);
            json.WritePropertyName("vans");
            CityWriter.WriteVans(json, cell.City.Vans);
            WriteDays(json, backtest, cell);
        });
        WriteCheck(json, "realStopsSimulated", backtest.RealStops);
        WriteCheck(json, "noVans", backtest.NoVans);
        json.WritePropertyName("caveats");
        JsonSerializer.Serialize(json, backtest.Caveats);
        json.WritePropertyName("assumptions");
        JsonSerializer.Serialize(json, backtest.Study.Assumptions);
    }

    private static void PrintList(TextWriter output, string title, IEnumerable<string> items)
    {
        output.WriteLine(title);
        foreach (var item in items)
            output.WriteLine($"- {TextTable.Printable(item)}");
    }

    private static void WriteRecordedFigures(Utf8JsonWriter json, Backtest backtest, Variant recorded)
    {
        foreach (var metric in backtest.Metrics)
            json.WriteEstimate(metric.Key, recorded.Result[metric]);
        FinesOutput.WriteJson(json, recorded);
        WriteDays(json, backtest, recorded);
    }

    private static void WriteCheck(Utf8JsonWriter json, string name, Variant check)
    {
        json.WriteStartObject(name);
        foreach (var metric in Backtest.HourMetrics)
            json.WriteEstimate(metric.Key, check.Result[metric]);
        json.WriteEndObject();
    }

    private static void WriteDays(Utf8JsonWriter json, Backtest backtest, Variant variant) =>
        json.WriteObjects("byDay", backtest.Dates.Zip(variant.Result.Days), day =>
        {
            json.WriteString("date", $"{day.First:uuuu-MM-dd}");
            foreach (var metric in backtest.Metrics)
                json.WriteRounded(metric.Key, metric.Of(day.Second));
        });
}
