using System.Text.Json;
using BikeDispatch.Host.Formats;

namespace BikeDispatch.Host.Storage;

/// <summary>
/// What a service notes in its data folder, so that a backup can find the city, and a restore can give the files to
/// the right user. It also shows that the folder has had a journal.
/// </summary>
/// <param name="City">The city's folder: relative to the data folder if it lies inside, and otherwise absolute.</param>
/// <param name="User">The user that the service runs as.</param>
internal sealed record ServiceNote(string? City, string? User)
{
    public const string FileName = "service.json";

    /// <summary>The full path of the nightly backups' folder. Null if it is the usual one in the data folder.</summary>
    public string? BackupFolder { get; init; }

    /// <returns>An empty note if there is none, as in the folder of an older release.</returns>
    public static ServiceNote Read(string dataFolder)
    {
        var empty = new ServiceNote(City: null, User: null);
        try
        {
            var json = File.ReadAllBytes(Path.Combine(dataFolder, FileName));
            return JsonSerializer.Deserialize<ServiceNote>(json, JsonSerializerOptions.Web) ?? empty;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or JsonException)
        {
            return empty;
        }
    }

    public ServiceNote WithCity(string dataFolder, string cityFolder)
    {
        var relative = Path.GetRelativePath(dataFolder, cityFolder);
        var isOutside = Path.IsPathRooted(relative) || relative.Split(Path.DirectorySeparatorChar)[0] == "..";
        return this with { City = isOutside ? Path.GetFullPath(cityFolder) : relative };
    }

    public ServiceNote WithBackups(string dataFolder, string backupFolder)
    {
        var isUsual = Path.GetRelativePath(dataFolder, backupFolder) == DataFolderNames.Backups;
        return this with { BackupFolder = isUsual ? null : Path.GetFullPath(backupFolder) };
    }

    /// <summary>Only a change is written, so that a restart needs no room on the disk.</summary>
    public void Write(string dataFolder)
    {
        var path = Path.Combine(dataFolder, FileName);
        if (!File.Exists(path) || Read(dataFolder) != this)
            OutputFile.Replace("--data", path, file => JsonSerializer.Serialize(file, this, JsonSerializerOptions.Web));
    }
}
