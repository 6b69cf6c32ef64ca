using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>The names, sizes and times of the files that make up a city.</summary>
internal static class FolderFingerprint
{
    private static readonly string[] Watched =
    [
        CityFolder.SettingsName,
        CityFolder.StationsName,
        CityFolder.TravelName,
        CityFolder.DemandName,
        CityFolder.HistoryName,
        CitySetup.ImportedName,
        ImportOptions.FileName,
    ];

    public static string Of(string directory)
    {
        try
        {
            var files = new DirectoryInfo(directory).EnumerateFiles().Where(IsWatched);
            return string.Join('\n', files.Select(Describe).Order(StringComparer.Ordinal));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Reading the city says what is wrong.
            return "";
        }
    }

    private static bool IsWatched(FileInfo file)
    {
        var name = file.Name.Replace(".gz", "", StringComparison.OrdinalIgnoreCase);
        return Watched.Contains(name, StringComparer.OrdinalIgnoreCase);
    }

    private static string Describe(FileInfo file)
    {
        var target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        return $"{target.FullName} {target.Length} {target.LastWriteTimeUtc.Ticks}";
    }
}
