using System.Text;
using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Editing;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>What the service knows of a feed's stations beyond the city's folder. This is a stored format.</summary>
/// <param name="StationsCsv">The stations as the feed last gave them, with the city's ids, as in imported.csv.</param>
/// <param name="CityIds">The city's id by the feed's, where the two differ.</param>
/// <param name="GoneSince">Since when each station is in neither file, or retired, in Unix seconds.</param>
/// <param name="FolderIds">Those of the stations that the city's folder has had.</param>
internal sealed record FeedMemory(
    string StationsCsv,
    Dictionary<string, string> CityIds,
    Dictionary<string, long> GoneSince,
    HashSet<string> FolderIds
)
{
    public const string FileName = "feed-stations.json";

    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerOptions.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static FeedMemory Empty => new(StationsCsv: "", CityIds: [], GoneSince: [], FolderIds: []);

    /// <summary>A damaged file must not stop the service, since the feed tells most of it again.</summary>
    public static FeedMemory Read(LearntFolder folder, ILogger log)
    {
        var path = folder.PathOf(FileName);
        try
        {
            if (!File.Exists(path))
                return Empty;
            var memory = JsonSerializer.Deserialize<FeedMemory>(File.ReadAllBytes(path), JsonOptions) ?? Empty;
            memory.ReadStations();
            return memory;
        }
        catch (Exception error)
            when (error is JsonException or InputException or IOException or UnauthorizedAccessException)
        {
            log.Warn($"{path} cannot be read, so it is made again from the feed. {error.Message}");
            return Empty;
        }
    }

    public List<Station> ReadStations()
    {
        var file = new InputFile(FileName, () => new MemoryStream(Encoding.UTF8.GetBytes(StationsCsv)));
        return StationsCsv.Length == 0 ? [] : StationsFile.Read(file, NullLogger.Instance);
    }

    /// <summary>If the disk refuses it, the next list of stations tries again.</summary>
    public void Save(LearntFolder folder, ILogger log)
    {
        try
        {
            folder.Write(FileName, JsonSerializer.SerializeToUtf8Bytes(this, JsonOptions));
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            log.Warn($"The feed's stations are not saved, so a restart needs the feed. {error.Message}");
        }
    }
}
