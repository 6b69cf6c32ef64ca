using BikeDispatch.Host.Storage.Backups;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>The names, sizes and times of the files that make up a city.</summary>
internal static class FolderFingerprint
{
    public static string Of(string directory)
    {
        try
        {
            var files = new DirectoryInfo(directory).EnumerateFiles().Where(file => CityFiles.Includes(file.Name));
            return string.Join('\n', files.Select(Describe).Order(StringComparer.Ordinal));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Reading the city says what is wrong.
            return "";
        }
    }

    private static string Describe(FileInfo file)
    {
        var target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        return $"{target.FullName} {target.Length} {target.LastWriteTimeUtc.Ticks}";
    }
}
