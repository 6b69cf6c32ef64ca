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

    /// <param name="writeProperties">Writes the properties of the top-level object.</param>
    public static void Print(Terminal terminal, Action<Utf8JsonWriter> writeProperties)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, Compact with { Indented = true }))
        {
            json.WriteStartObject();
            writeProperties(json);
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

    public static void WriteRoundedArray(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteNumberValue(Math.Round(value, Decimals));
        json.WriteEndArray();
    }

    /// <summary>Writes an array with an object for each item.</summary>
    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeProperties
    )
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
