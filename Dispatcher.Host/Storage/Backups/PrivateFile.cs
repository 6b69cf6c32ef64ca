using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>Makes files that only this user can read, because a backup holds the logins.</summary>
internal static class PrivateFile
{
    public static FileStream Create(string path)
    {
        var settings = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.ReadWrite };
        if (!OperatingSystem.IsWindows())
            settings.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return File.Open(path, settings);
    }

    /// <summary>Copies a SQLite file as of one commit, with what its write-ahead log holds. No writer waits.</summary>
    public static void CopyDatabase(string source, string copy, CancellationToken cancellation)
    {
        Create(copy).Dispose();
        using var sql = Database.OpenFile(source, SqliteOpenMode.ReadOnly);
        Integrity.InterruptOn(sql, cancellation);
        // A full path, because SQLite reads a name that starts with "file:" as an address.
        sql.Execute("VACUUM INTO @copy", new { copy = Path.GetFullPath(copy) });
    }

    public static void FlushToDisk(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Write);
        file.Flush(flushToDisk: true);
    }
}
