using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Storage;

/// <summary>A copy of the database as of one commit. The writer does not wait for it.</summary>
internal static class Backup
{
    public static void Write(string dataFolder, string path)
    {
        var source = Path.Combine(dataFolder, Database.FileName);
        if (!File.Exists(source))
        {
            throw new InputException(
                $"--data {dataFolder}: there is no {Database.FileName} here. Name the folder that serve uses."
            );
        }

        if (Path.Exists(path))
            throw new InputException($"{path} exists already. Name a new file.");

        // The copy gets its name only once it is whole and on the disk.
        var draft = CreateDraft(path);
        try
        {
            CopyDatabase(dataFolder, draft);
            FlushToDisk(draft);
            File.Move(draft, path);
        }
        catch (SqliteException error) when (Database.IsDiskFault(error))
        {
            throw new IOException($"{path}: no backup was written. {error.Message}", error);
        }
        catch (SqliteException error)
        {
            throw new InputException(
                $"{source}: {error.Message} No backup was written. Restore an earlier one.",
                error
            );
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void CopyDatabase(string dataFolder, string draft)
    {
        using var connection = Database.OpenReader(dataFolder);
        connection.Execute("VACUUM INTO @draft", new { draft });
    }

    private static void FlushToDisk(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Write);
        file.Flush(flushToDisk: true);
    }

    /// <summary>Makes an empty file beside the path, which only this user can read.</summary>
    private static string CreateDraft(string path)
    {
        try
        {
            var draft = $"{Path.GetFullPath(path)}.{Environment.ProcessId}.tmp";
            var settings = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
                settings.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            File.Open(draft, settings).Dispose();
            return draft;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot write \"{path}\". {error.Message} Name a file in a folder that can be written.",
                error
            );
        }
    }
}
