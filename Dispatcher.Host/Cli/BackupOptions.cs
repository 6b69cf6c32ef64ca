using System.CommandLine;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;

namespace BikeDispatch.Host.Cli;

/// <summary>The options of <c>serve</c> for its nightly backups.</summary>
internal sealed class BackupOptions
{
    private readonly Option<int?> kept = CommonOptions.Whole(
        "--backups",
        $"How many nightly backups to keep. {NightlyBackupOptions.DefaultKept} by default; 0 makes none.",
        least: 0,
        most: 1_000
    );

    private readonly Option<string?> folder = new("--backup-folder")
    {
        Description = $"Where the nightly backups go. By default, {DataFolderNames.Backups} in the data folder.",
        HelpName = "DIR",
    };

    public void AddTo(Command command)
    {
        command.Add(kept);
        command.Add(folder);
    }

    /// <returns>Null if none is wanted.</returns>
    public NightlyBackupOptions? Read(ParseResult parsed, string dataFolder)
    {
        var count = parsed.GetValue(kept) ?? NightlyBackupOptions.DefaultKept;
        var given = parsed.GetValue(folder);
        if (given is not null && (given.Length == 0 || File.Exists(given)))
            throw new InputException($"--backup-folder: \"{given}\" is not a folder. Name one that can be written.");
        var path = given ?? Path.Combine(dataFolder, DataFolderNames.Backups);
        return count == 0 ? null : new NightlyBackupOptions(path) { Kept = count };
    }
}
