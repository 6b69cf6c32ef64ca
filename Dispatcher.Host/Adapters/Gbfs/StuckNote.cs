using System.Text.Json;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Editing;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>
/// The counts at which a feed is stuck, by station. The file exists while the alert stands. Without it a restart would
/// take half an hour to find the fault again, and its end would be notified meanwhile.
/// </summary>
internal sealed class StuckNote(LearntFolder folder, ILogger log)
{
    private const string FileName = "feed-stuck.json";

    private string Location => folder.PathOf(FileName);

    /// <returns>Null if the feed was not stuck.</returns>
    public Dictionary<string, int>? Read()
    {
        Dictionary<string, int>? bikes = null;
        if (File.Exists(Location))
            Try(() => bikes = JsonSerializer.Deserialize<Dictionary<string, int>>(File.ReadAllBytes(Location)));
        return bikes;
    }

    public void Save(Dictionary<string, int> bikes) =>
        Try(() => folder.Write(FileName, JsonSerializer.SerializeToUtf8Bytes(bikes)));

    public void Delete()
    {
        if (File.Exists(Location))
            Try(() => File.Delete(Location));
    }

    private void Try(Action useFile)
    {
        try
        {
            useFile();
        }
        catch (Exception error)
            when (error is JsonException or InputException or IOException or UnauthorizedAccessException)
        {
            log.Warn($"{Location} cannot be used, so a stuck feed may be notified twice. {error.Message}");
        }
    }
}
