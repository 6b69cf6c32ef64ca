using BikeDispatch.Host.Storage;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Tests.Host.Storage;

/// <summary>Harms a SQLite file as a failing disk would.</summary>
internal static class Damage
{
    public static void Execute(string path, string statement)
    {
        using var sql = Database.OpenFile(path, SqliteOpenMode.ReadWrite);
        sql.Execute(statement);
    }

    /// <summary>Fills the first page of a table or an index with zeros.</summary>
    /// <returns>An action that puts the page back.</returns>
    public static Action WipePageOf(string path, string name)
    {
        long offset;
        byte[] page;
        using (var sql = Database.OpenFile(path, SqliteOpenMode.ReadWrite))
        {
            sql.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
            page = new byte[sql.ExecuteScalar<int>("PRAGMA page_size")];
            var number = sql.ExecuteScalar<long>("SELECT rootpage FROM sqlite_schema WHERE name = @name", new { name });
            offset = (number - 1) * page.Length;
        }

        using (var file = File.OpenHandle(path, share: FileShare.ReadWrite))
            RandomAccess.Read(file, page, offset);
        Write(path, new byte[page.Length], offset);
        return () => Write(path, page, offset);
    }

    private static void Write(string path, byte[] bytes, long offset)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, bytes, offset);
    }
}
