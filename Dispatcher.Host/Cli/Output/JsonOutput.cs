using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>The one document that a command prints with <c>--json</c>.</summary>
internal static class JsonOutput
{
    public static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private const int Decimals = 4;

    /// <param name="properties">Writes the properties of the top-level object.</param>
    public static void Print(Terminal terminal, Action<Utf8JsonWriter> properties)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, Compact with { Indented = true }))
        {
            json.WriteStartObject();
            properties(json);
            json.WriteEndObject();
        }
        terminal.Out.WriteLine(Encoding.UTF8.GetString(buffer.ToArray()));
    }

    public static void WriteRounded(this Utf8JsonWriter json, string name, double value) =>
        json.WriteNumber(name, Math.Round(value, Decimals));

    public static void WriteEstimate(this Utf8JsonWriter json, string name, Estimate estimate)
    {
        json.WriteStartObject(name);
        json.WriteRounded("mean", estimate.Mean);
        json.WriteRounded("ci95", estimate.Ci95);
        json.WriteEndObject();
    }

    public static void WriteMetrics(this Utf8JsonWriter json, Result result)
    {
        foreach (var metric in result.Metrics)
            json.WriteEstimate(metric.Key, result[metric]);
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> properties
    )
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            properties(item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
