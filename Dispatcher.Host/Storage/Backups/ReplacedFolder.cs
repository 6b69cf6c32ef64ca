using System.Text;
using BikeDispatch.Host.Formats;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>
/// Keeps what a restore replaces, laid out as a data folder. From <see cref="Begin"/> to <see cref="End"/> a marker
/// keeps any service from starting. A restore that finds the marker goes on with the same folder.
/// </summary>
internal sealed class ReplacedFolder
{
    private static readonly InstantPattern Time = InstantPattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HHmmss'Z'");

    private readonly string marker;

    public ReplacedFolder(string dataFolder, Instant now)
    {
        marker = Path.Combine(dataFolder, DataFolderNames.RestoreMarker);
        var begun = IsBegun ? Path.GetFileName(File.ReadAllText(marker).Trim()) : "";
        Location = begun.StartsWith(DataFolderNames.ReplacedPrefix, StringComparison.Ordinal)
            ? Path.Combine(dataFolder, begun)
            : Unused(Path.Combine(dataFolder, DataFolderNames.ReplacedPrefix + Time.Format(now)));
    }

    /// <summary>It is made only when there is something to keep.</summary>
    public string Location { get; }

    public bool IsBegun => File.Exists(marker);

    public void Begin() =>
        OutputFile.Replace("--data", marker, file => file.Write(Encoding.UTF8.GetBytes(Path.GetFileName(Location))));

    /// <summary>Moves a file or a folder here, if it exists. Nothing here is ever overwritten.</summary>
    public void Keep(string path, string name)
    {
        if (!Path.Exists(path))
            return;
        var kept = Unused(Path.Combine(Location, name));
        Directory.CreateDirectory(Path.GetDirectoryName(kept)!);
        if (Directory.Exists(path))
            Directory.Move(path, kept);
        else
            File.Move(path, kept);
    }

    public void End() => File.Delete(marker);

    private static string Unused(string path)
    {
        var unused = path;
        for (var number = 2; Path.Exists(unused); number++)
            unused = $"{path}.{number}";
        return unused;
    }
}
