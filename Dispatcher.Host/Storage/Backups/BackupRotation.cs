using NodaTime;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>Writes a night's backup and deletes old ones, so that backups never take the journal's last room.</summary>
internal sealed class BackupRotation(StorageOptions storage, NightlyBackupOptions options)
{
    public bool Has(LocalDate night) => File.Exists(PathOf(night));

    public string PathOf(LocalDate night) => NightlyBackupFiles.PathOf(options.Folder, night);

    /// <summary>Only for a journal that has just been found sound, because it may delete backups first.</summary>
    public BackupReport Write(LocalDate night, CancellationToken cancellation)
    {
        Directory.CreateDirectory(options.Folder);
        foreach (var draft in Directory.GetFiles(options.Folder, NightlyBackupFiles.Drafts))
            File.Delete(draft);

        // Dates ahead of tonight come from a clock that was wrong, so those files go first.
        var earlier = new Queue<NightlyBackupFile>(
            NightlyBackupFiles.In(options.Folder).OrderByDescending(file => file.Night > night)
        );
        MakeRoom(earlier);
        var report = Backup.Write(storage.DataFolder, PathOf(night), storage.CityFolder, cancellation);
        while (earlier.Count >= options.Kept)
            File.Delete(earlier.Dequeue().Path);
        return report;
    }

    private static long LengthOf(string path) => File.Exists(path) ? new FileInfo(path).Length : 0;

    /// <summary>Deletes the oldest backups if that makes enough room. The newest always stays.</summary>
    private void MakeRoom(Queue<NightlyBackupFile> earlier)
    {
        var journal = JournalFile.PathIn(storage.DataFolder);
        var lastBytes = earlier.Count == 0 ? 0 : LengthOf(earlier.Last().Path);
        var backupBytes = Math.Max(lastBytes, LengthOf(journal) + LengthOf($"{journal}-wal"));
        var needed = backupBytes + Math.Max(backupBytes, options.SpareBytes);
        var free = options.FreeBytesIn(options.Folder);
        if (free + earlier.SkipLast(1).Sum(file => LengthOf(file.Path)) < needed)
        {
            throw new IOException(
                $"It needs {needed >> 20} MiB free in {options.Folder}, and there are {free >> 20} MiB. "
                    + "Make room, or set --backup-folder or --retention-days."
            );
        }

        while (free < needed)
        {
            var oldest = earlier.Dequeue().Path;
            free += LengthOf(oldest);
            File.Delete(oldest);
        }
    }
}
