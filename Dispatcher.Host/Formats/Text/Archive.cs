using System.IO.Compression;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>Lists what a zip archive holds. Nothing is unpacked under the names that it gives.</summary>
internal static class Archive
{
    private static readonly string[] TableEndings = [".csv", ".tsv", ".txt", ".gz", ".zip", ".xlsx", ".xls"];

    /// <summary>Whether a file in a folder or an archive may be a table, and is not the litter of a Mac or of an open workbook.</summary>
    public static bool MayBeTable(string path)
    {
        var steps = path.Split('/', '\\');
        return !steps.Contains("__MACOSX")
            && steps[^1] is not (['.', ..] or ['~', '$', ..])
            && TableEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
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
        foreach (
            var (index, entry) in entries
                .Index()
                .Where(entry => MayBeTable(entry.Item))
                .OrderBy(entry => entry.Item, StringComparer.Ordinal)
        )
        {
            var name = $"{file.Name}/{Spelling.OnOneLine(entry)}";
            parts.AddRange(
                new InputFile(name, () => OpenEntry(file, index, name, maxBytes)) { Depth = file.Depth + 1 }.Parts(
                    maxBytes
                )
            );
            if (parts.Count > Limits.ArchiveFiles)
                throw TooMany(file);
        }
        return parts.Count > 0
            ? parts
            : throw new InputException($"{file.Name} holds no CSV file or workbook. Check that it is the right file.");
    }

    /// <summary>An archive is read from its end, so one that lies in another is first copied to a temporary file.</summary>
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
                1 << 16,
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

    /// <summary>Null for a workbook in the format before xlsx, which is no zip archive.</summary>
    private static List<string>? EntriesOf(InputFile file, long maxBytes)
    {
        using var bytes = OpenSeekable(file);
        if (bytes.ReadByte() != 'P')
            return null;
        try
        {
            using var zip = new ZipArchive(bytes);
            if (zip.Entries.Count > Limits.ArchiveFiles)
                throw TooMany(file);
            // No entry unpacks to more than it declares.
            var unpacked = zip.Entries.Sum(entry => (double)entry.Length);
            var limit = zip.Entries.Any(entry => IsWorkbookIndex(entry.FullName))
                ? Math.Min(maxBytes, Limits.WorkbookBytes)
                : maxBytes;
            if (unpacked > limit)
            {
                throw new InputException(
                    $"{file.Name} unpacks to over {limit / Limits.MiB} MiB, the limit for such a file. Split it."
                );
            }

            if (unpacked > 16 * Limits.MiB && unpacked > bytes.Length * Limits.PackingRatio)
            {
                throw new InputException(
                    $"{file.Name} unpacks to over {Limits.PackingRatio} times its size, the limit. If it is right, unpack it first."
                );
            }

            if (zip.Entries.Any(entry => entry.IsEncrypted))
                throw new InputException($"{file.Name} is locked with a password. Unpack it first.");
            return [.. zip.Entries.Select(entry => entry.FullName)];
        }
        catch (InvalidDataException error)
        {
            throw LimitedStream.Damaged(file.Name, error);
        }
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

    private static InputException TooMany(InputFile file) =>
        new($"{file.Name} holds over {Limits.ArchiveFiles} files, the limit. Unpack it, and name the ones to read.");
}
