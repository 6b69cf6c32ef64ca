using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.Storage;

internal sealed record NightlyBackupFile(string Path, LocalDate Night);

/// <summary>The names of the nightly backups. No file with another name is ever rotated away.</summary>
internal static class NightlyBackupFiles
{
    /// <summary>Matches the drafts that a killed service leaves.</summary>
    public const string Drafts = "nightly-*.db.*.tmp*";

    private static readonly LocalDatePattern Name = LocalDatePattern.CreateWithInvariantCulture(
        "'nightly-'uuuu-MM-dd'.db'"
    );

    public static string PathOf(string folder, LocalDate night) => Path.Combine(folder, Name.Format(night));

    /// <summary>The oldest first.</summary>
    public static List<NightlyBackupFile> In(string folder)
    {
        var found = new List<NightlyBackupFile>();
        if (!Directory.Exists(folder))
            return found;
        foreach (var path in Directory.EnumerateFiles(folder, "*", new EnumerationOptions()))
        {
            var night = Name.Parse(Path.GetFileName(path));
            if (night.Success)
                found.Add(new NightlyBackupFile(path, night.Value));
        }
        return [.. found.OrderBy(file => file.Night)];
    }
}
