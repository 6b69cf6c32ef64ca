using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Writes a study's properties into a JSON object that is already open.</summary>
internal static class StudyJson
{
    public static void Write(Utf8JsonWriter json, Study study, string policy)
    {
        WriteHead(json, study, policy);

        // The baseline of the shifts study is the city's own roster, which has no place in the grid.
        var cells = study.Variants.Where(variant => variant.Settings.Count > 0);
        json.WriteObjects("cells", cells, variant => WriteCell(json, study, variant));

        json.WriteStartObject("baseline");
        WriteCell(json, study, study.After.Baseline ?? study.Variants.First(variant => variant.Baseline is null));
        json.WriteEndObject();

        WriteBest(json, study);
        if (study.Fleets is { } fleets)
            WritePricing(json, fleets);

        foreach (var advice in study.Advice)
        {
            var keys = advice.Columns.Select(column => column.Key).ToList();
            json.WriteObjects(advice.Key, advice.Rows, row => WriteValues(json, keys.Zip(row)));
        }

        if (study.SamplingCheck is { } check)
            WriteSamplingCheck(json, check);

        json.WriteStartArray("assumptions");
        foreach (var assumption in study.Assumptions)
            json.WriteStringValue(assumption);
        json.WriteEndArray();
    }

    public static void WriteHead(Utf8JsonWriter json, Study study, string policy)
    {
        json.WriteString("study", study.Name);
        json.WriteString("city", study.Before.City.Name);
        json.WriteBoolean("synthetic", study.Before.City.Definition.Synthetic);
        WriteWorld(json, study);
        json.WriteString("policy", policy);
        json.WriteString("finding", study.Finding);
    }

    /// <param name="compared">The figures that its baseline has too. All, if null.</param>
    public static void WriteVariant(Utf8JsonWriter json, Variant variant, IEnumerable<Metric>? compared = null)
    {
        json.WriteString("label", variant.Label);
        WriteValues(json, variant.Settings);
        foreach (var metric in variant.Metrics)
            WriteFigure(json, metric, variant.Result[metric], variant.Result.SampleCount(metric));
        foreach (var (key, value) in variant.OwnFigures)
            json.WriteEstimate(key, value);
        if (variant.Baseline is { } baseline)
            WriteDifference(json, variant, baseline, compared ?? variant.Metrics);
        json.WriteRoundedArray("loadShares", variant.Result.LoadShares());
        FinesOutput.WriteJson(json, variant);
    }

    /// <summary>Which world the first city was simulated in, and what it took from a service's learning.</summary>
    public static void WriteWorld(Utf8JsonWriter json, Study study)
    {
        json.WriteBoolean("street", study.Before.IsOnStreet);
        if (study.Before.City.Definition.World.Street is { } street)
        {
            json.WritePropertyName("streetSettings");
            JsonSerializer.Serialize(json, street, JsonSerializerOptions.Web);
        }
        if (study.Learnt is [var learning, ..])
            WriteLearnt(json, learning);
    }

    private static void WriteCell(Utf8JsonWriter json, Study study, Variant variant)
    {
        WriteVariant(json, variant);
        if (study.Fleets is not null)
            WriteVans(json, variant.City.Vans);
    }

    private static void WriteBest(Utf8JsonWriter json, Study study)
    {
        // With no price for a van-hour, no fleet can be called the best.
        if (study.Fleets is { VanHourCost: null })
        {
            json.WriteNull("best");
            return;
        }
        json.WriteStartObject("best");
        WriteVariant(json, study.After);
        if (study.Roster is not null || study.Fleets is not null)
            WriteVans(json, study.Roster ?? study.After.City.Vans);
        json.WriteEndObject();
    }

    private static void WriteVans(Utf8JsonWriter json, IReadOnlyList<Van> vans)
    {
        json.WritePropertyName("vans");
        CityWriter.WriteVans(json, vans);
    }

    private static void WritePricing(Utf8JsonWriter json, FleetComparison fleets)
    {
        if (fleets.VanHourCost is not { } price)
            return;
        json.WriteNumber("vanHourCost", price);
        json.WriteBoolean("bestIsLargestTried", fleets.IsLargest(fleets.Cheapest!));
        json.WriteStartArray("withinNoiseOfBest");
        foreach (var fleet in fleets.WithinNoiseOf(fleets.Cheapest!))
            json.WriteStringValue(fleet.Label);
        json.WriteEndArray();
    }

    private static void WriteSamplingCheck(Utf8JsonWriter json, SamplingCheck check)
    {
        json.WriteStartObject("history");
        json.WriteString("note", check.Text);
        if (check.Replay is { } replay)
        {
            json.WriteString("from", $"{replay.Dates.Start:uuuu-MM-dd}");
            json.WriteString("to", $"{replay.Dates.End:uuuu-MM-dd}");
            WriteService("sampled", replay.Sampled);
            WriteService("replayed", replay.Replayed);
            WriteService("comparable", replay.Alike);
        }
        json.WriteEndObject();

        void WriteService(string key, Result result)
        {
            json.WriteStartObject(key);
            json.WriteNumber("days", result.Days.Count());
            foreach (var metric in (Metric[])[Metric.HoursEmpty, Metric.HoursFull, Metric.Hours, Metric.Lost])
                json.WriteEstimate(metric.Key, result[metric]);
            json.WriteEndObject();
        }
    }

    private static void WriteLearnt(Utf8JsonWriter json, AppliedLearning learning)
    {
        json.WriteStartObject("learnt");
        json.WriteNumber("stopsTimed", learning.StopsTimed);
        if (learning.Pace is { } pace)
        {
            json.WriteRounded("drivingFactor", pace.DrivingFactor);
            json.WriteNumber("parkingSeconds", pace.Handling.ParkingSeconds);
            json.WriteNumber("secondsPerBike", pace.Handling.SecondsPerBike);
        }
        if (learning.FeedLagSeconds is { } lag)
            json.WriteNumber("feedLagSeconds", lag);
        json.WriteEndObject();
    }

    /// <summary>A drivers' ratio with no value is null. Programs rely on every other figure being a number.</summary>
    private static void WriteFigure(Utf8JsonWriter json, Metric metric, Estimate estimate, int samples)
    {
        if (samples > 0 || !Metric.OfDrivers.Contains(metric))
        {
            json.WriteEstimate(metric.Key, estimate);
            return;
        }
        json.WriteStartObject(metric.Key);
        json.WriteNull("mean");
        json.WriteNull("ci95");
        json.WriteEndObject();
    }

    private static void WriteDifference(
        Utf8JsonWriter json,
        Variant variant,
        Variant baseline,
        IEnumerable<Metric> metrics
    )
    {
        json.WriteStartObject("difference");
        json.WriteString("from", baseline.Label);
        foreach (var metric in metrics)
        {
            var pairs = variant.Result.PairCount(baseline.Result, metric);
            WriteFigure(json, metric, variant.Result.Minus(baseline.Result, metric), pairs);
        }
        json.WriteEndObject();
    }

    private static void WriteValues(Utf8JsonWriter json, IEnumerable<(string Key, object Value)> values)
    {
        foreach (var (key, value) in values)
        {
            json.WritePropertyName(key);
            JsonSerializer.Serialize(json, value);
        }
    }
}
