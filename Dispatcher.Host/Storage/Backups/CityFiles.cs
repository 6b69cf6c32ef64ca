using System.Security.Cryptography;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>The files that make up a city. Its folder may hold others, such as gigabytes of trips.</summary>
internal static class CityFiles
{
    private static readonly string[] Names =
    [
        CityFolder.SettingsName,
        CityFolder.StationsName,
        CityFolder.TravelName,
        CityFolder.DemandName,
        CityFolder.HistoryName,
        CitySetup.ImportedName,
        ImportOptions.FileName,
    ];

    public static bool Includes(string name) =>
        Names.Concat(Names.Select(plain => $"{plain}.gz")).Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Their names. None if there is no such folder.</summary>
    public static List<string> In(string folder) =>
        Directory.Exists(folder)
            ? [.. new DirectoryInfo(folder).EnumerateFiles().Select(file => file.Name).Where(Includes).Order()]
            : [];

    public static bool AreSame(string folder, string other)
    {
        var names = In(folder);
        return names.SequenceEqual(In(other))
            && names.All(name => HashOf(Path.Combine(folder, name)) == HashOf(Path.Combine(other, name)));
    }

    private static string HashOf(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }
}
