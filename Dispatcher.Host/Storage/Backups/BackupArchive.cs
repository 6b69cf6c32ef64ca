using System.IO.Compression;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>
/// The files in a backup. They are in two more tables of the journal's copy, which no migration makes, so that every
/// release can still open it. <c>sqlar</c> is SQLite's own archive format, and zlib gives each file a checksum.
/// </summary>
internal sealed class BackupArchive(SqliteConnection sql)
{
    /// <summary>A file's name starts with one of these, followed by its path in that folder.</summary>
    public const string DataPrefix = "data/";
    public const string CityPrefix = "city/";

    private const int PrivateFileMode = 0b1000_000_110_000_000;

    /// <returns>Null for a backup by an older release, which holds only the journal.</returns>
    public ServiceNote? ReadNote()
    {
        if (sql.ExecuteScalar<int>("SELECT count(*) FROM sqlite_schema WHERE name IN ('backup', 'sqlar')") < 2)
            return null;
        // An older release that runs on a backup keeps these tables, and copies them into its own backups.
        var rows = sql.Query<(string? City, string? User)>(
            $"SELECT city_folder, user FROM backup WHERE last_position = {Journal.LastPosition}"
        );
        return rows.Select(row => new ServiceNote(row.City, row.User)).FirstOrDefault();
    }

    public void Create(ServiceNote note)
    {
        Drop();
        sql.Execute(
            $"""
            CREATE TABLE sqlar (name TEXT PRIMARY KEY, mode INT, mtime INT, sz INT, data BLOB);
            CREATE TABLE backup (last_position INTEGER NOT NULL, city_folder TEXT, user TEXT);
            INSERT INTO backup VALUES ({Journal.LastPosition}, @City, @User);
            """,
            note
        );
    }

    public void Drop() => sql.Execute("DROP TABLE IF EXISTS sqlar; DROP TABLE IF EXISTS backup");

    /// <param name="scratch">An empty file for the packed bytes, so that a large file is never in memory.</param>
    public void Add(string name, FileStream file, Stream scratch)
    {
        using (var packing = new ZLibStream(scratch, CompressionLevel.Fastest, leaveOpen: true))
            file.CopyTo(packing);
        var size = file.Position;
        // In this format, data of the file's own size is not packed.
        var data = scratch.Length == size || size == 0 ? file : scratch;
        var row = sql.ExecuteScalar<long>(
            "INSERT INTO sqlar VALUES (@name, @PrivateFileMode, @changedAt, @size, zeroblob(@Length)) RETURNING rowid",
            new
            {
                name,
                PrivateFileMode,
                changedAt = new DateTimeOffset(File.GetLastWriteTimeUtc(file.SafeFileHandle)).ToUnixTimeSeconds(),
                size,
                data.Length,
            }
        );
        using var blob = new SqliteBlob(sql, "sqlar", "data", row);
        data.Position = 0;
        data.CopyTo(blob);
    }

    /// <summary>The paths of the files whose names start with a prefix, without it.</summary>
    /// <exception cref="InvalidDataException">A path leads out of its folder.</exception>
    public List<string> PathsUnder(string prefix)
    {
        var paths = sql.Query<string>("SELECT name FROM sqlar ORDER BY name")
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(name => name[prefix.Length..])
            .ToList();
        if (paths.Find(path => !StaysInside(path)) is { } wrong)
            throw new InvalidDataException($"\"{wrong}\" is not a path inside a folder.");
        return paths;
    }

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public void Extract(string name, string path)
    {
        var (row, size) = sql.QuerySingle<(long, long)>("SELECT rowid, sz FROM sqlar WHERE name = @name", new { name });
        using var blob = new SqliteBlob(sql, "sqlar", "data", row, readOnly: true);
        using Stream content = blob.Length == size ? blob : new ZLibStream(blob, CompressionMode.Decompress);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file = PrivateFile.Create(path);
        try
        {
            content.CopyTo(file);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Its copy of {name} cannot be unpacked.", error);
        }
        if (file.Length != size)
            throw new InvalidDataException($"Its copy of {name} has {file.Length} bytes in place of {size}.");
        file.Flush(flushToDisk: true);
    }

    public static bool StaysInside(string path) =>
        path.Length > 0 && !Path.IsPathRooted(path) && !path.Split('/', '\\').Contains("..");
}
