using System.IO.Compression;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>Lists what a zip archive holds. Nothing is unpacked under the names that it gives.</summary>
internal static class Archive
{
    private static readonly string[] TableEndings = [".csv", ".tsv", ".txt", ".gz", ".zip", ".xlsx", ".xls"];

    /// <summary>The files of a folder or an archive that may be tables, going by their names.</summary>
    public static List<string> TablesAmong(List<string> paths)
    {
        var tables = paths.FindAll(path => IsVisibleWithEnding(path, [.. TableEndings, ".jsonl", ".ndjson"]));
        // Beside other tables, a .json file is more likely to describe them than to be one.
        return tables.Count > 0 ? tables : paths.FindAll(path => IsVisibleWithEnding(path, [".json"]));
    }

    public static List<InputFile> PartsOf(InputFile file, long maxBytes)
    {
        if (file.Depth >= Limits.ArchiveDepth)
        {
            throw new InputException(
                $"{file.Name} lies in {Limits.ArchiveDepth} archives, the limit. Unpack it first."
            );
        }

        var entries = EntriesOf(file, maxBytes);
        if (entries is null || entries.Exists(IsWorkbookIndex))
            return Workbook.SheetsOf(file);

        var parts = new List<InputFile>();
        var tableNames = TablesAmong(entries).ToHashSet();
        var tables = entries
            .Index()
            .Where(entry => tableNames.Contains(entry.Item))
            .OrderBy(entry => entry.Item, StringComparer.Ordinal);
        foreach (var (index, entry) in tables)
        {
            var name = $"{file.Name}/{Spelling.OnOneLine(entry)}";
            var inner = new InputFile(name, () => OpenEntry(file, index, name, maxBytes)) { Depth = file.Depth + 1 };
            parts.AddRange(inner.With(file.Encoding).Parts(maxBytes));
            if (parts.Count > Limits.ArchiveFiles)
                throw TooManyFiles(file);
        }
        return parts.Count > 0
            ? parts
            : throw new InputException($"{file.Name} holds no CSV file or workbook. Check that it is the right file.");
    }

    /// <summary>An archive is read from its end, so one inside another is first copied to a temporary file.</summary>
    public static Stream OpenSeekable(InputFile file)
    {
        var source = file.OpenBytes();
        if (source.CanSeek)
            return source;
        using (source)
        {
            var copy = new FileStream(
                Path.GetTempFileName(),
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                Limits.BufferBytes,
                FileOptions.DeleteOnClose
            );
            try
            {
                source.CopyTo(copy);
                copy.Position = 0;
                return copy;
            }
            catch
            {
                copy.Dispose();
                throw;
            }
        }
    }

    private static bool IsVisibleWithEnding(string path, string[] endings)
    {
        var steps = path.Split('/', '\\');
        var isMacMetadata = steps.Contains("__MACOSX");
        var isHidden = steps[^1].StartsWith('.');
        var isExcelLock = steps[^1].StartsWith("~$", StringComparison.Ordinal);
        if (isMacMetadata || isHidden || isExcelLock)
            return false;
        return endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Null for a workbook in the format before xlsx, which is no zip archive.</summary>
    private static List<string>? EntriesOf(InputFile file, long maxBytes)
    {
        using var bytes = OpenSeekable(file);
        // Every zip archive begins with "PK".
        if (bytes.ReadByte() != 'P')
            return null;
        try
        {
            using var zip = new ZipArchive(bytes);
            CheckLimits(zip, file, bytes.Length, maxBytes);
            if (zip.Entries.Any(entry => entry.IsEncrypted))
                throw new InputException($"{file.Name} is locked with a password. Unpack it first.");
            return [.. zip.Entries.Select(entry => entry.FullName)];
        }
        catch (InvalidDataException error)
        {
            throw LimitedStream.Damaged(file.Name, error);
        }
    }

    private static void CheckLimits(ZipArchive zip, InputFile file, long packedBytes, long maxBytes)
    {
        if (zip.Entries.Count > Limits.ArchiveFiles)
            throw TooManyFiles(file);
        // The declared sizes can be trusted, because no entry is unpacked past its own.
        var unpackedBytes = zip.Entries.Sum(entry => (double)entry.Length);
        var isWorkbook = zip.Entries.Any(entry => IsWorkbookIndex(entry.FullName));
        var limit = isWorkbook ? Math.Min(maxBytes, Limits.WorkbookBytes) : maxBytes;
        if (unpackedBytes > limit)
        {
            throw new InputException(
                $"{file.Name} unpacks to over {limit / Limits.MiB} MiB, the limit for such a file. Split it."
            );
        }

        LimitedStream.CheckPackingRatio(file.Name, packedBytes, unpackedBytes);
    }

    private static LimitedStream OpenEntry(InputFile file, int index, string name, long maxBytes)
    {
        var bytes = OpenSeekable(file);
        try
        {
            return new LimitedStream(new ZipArchive(bytes).Entries[index].Open(), name, maxBytes) { Container = bytes };
        }
        catch (InvalidDataException error)
        {
            bytes.Dispose();
            throw LimitedStream.Damaged(name, error);
        }
    }

    private static bool IsWorkbookIndex(string entry) => entry is "xl/workbook.xml" or "xl/workbook.bin";

    private static InputException TooManyFiles(InputFile file) =>
        new($"{file.Name} holds over {Limits.ArchiveFiles} files, the limit. Unpack it, and name the ones to read.");
}
