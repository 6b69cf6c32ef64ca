using System.Text.Json;
using System.Text.Json.Serialization;
using BikeDispatch.Host.Runtime.Editing;

namespace BikeDispatch.Host.Runtime.Refitting;

/// <summary>Keeps the last report, so that a restart still shows it and does not refit the same night again.</summary>
internal sealed class RefitReportFile(LearntFolder folder)
{
    private const string Name = "refit.json";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <returns>Null if it is missing or damaged. That only costs one more refit.</returns>
    public RefitReport? Read()
    {
        try
        {
            return JsonSerializer.Deserialize<RefitReport>(File.ReadAllBytes(folder.PathOf(Name)), Json);
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Write(RefitReport report) => folder.Write(Name, JsonSerializer.SerializeToUtf8Bytes(report, Json));
}
