namespace BikeDispatch.Host.Storage.Backups;

/// <summary>The files of a data folder that a backup takes, besides the journal.</summary>
internal static class DataFiles
{
    /// <summary>The paths from the data folder, with "/". Hidden files and links to folders are passed over.</summary>
    public static IEnumerable<string> In(string dataFolder) => Under(new DirectoryInfo(dataFolder), prefix: "");

    /// <summary>Whether a backup must fail without this file.</summary>
    public static bool IsEssential(string path) =>
        path == DataFolderNames.Access || path.StartsWith($"{DataFolderNames.Learnt}/", StringComparison.Ordinal);

    /// <summary>The journal, SQLite's own files, drafts, earlier backups, and what a restore has replaced.</summary>
    public static bool IsNeverTaken(string path)
    {
        var top = path.Split('/')[0];
        return top
                is FolderLock.FileName
                    or ServiceNote.FileName
                    or DataFolderNames.Backups
                    or DataFolderNames.Notifications
            || top.StartsWith(Database.FileName, StringComparison.Ordinal)
            || top.StartsWith(DataFolderNames.ReplacedPrefix, StringComparison.Ordinal)
            || DataFolderNames.SqliteSuffixes.Append(".tmp").Any(end => path.EndsWith(end, StringComparison.Ordinal));
    }

    private static IEnumerable<string> Under(DirectoryInfo folder, string prefix)
    {
        foreach (var entry in folder.EnumerateFileSystemInfos("*", new EnumerationOptions()).OrderBy(one => one.Name))
        {
            var path = prefix + entry.Name;
            if (IsNeverTaken(path))
                continue;
            if (entry is not DirectoryInfo inner)
            {
                yield return path;
            }
            else if (inner.LinkTarget is null || path == DataFolderNames.Learnt)
            {
                foreach (var file in Under(inner, $"{path}/"))
                    yield return file;
            }
        }
    }
}
