using System.IO.Compression;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>A user's file. Its first bytes, not its name, decide how it is unpacked and decoded.</summary>
/// <param name="name">What messages call it.</param>
internal sealed class InputFile(string name, Func<Stream> open)
{
    private Stream? unreadPipe;

    public string Name => name;

    /// <summary>False once the file has turned out to be a pipe.</summary>
    public bool CanReopen { get; private set; } = true;

    /// <summary>How many archives it is inside.</summary>
    public int Depth { get; init; }

    /// <summary>Set for a workbook's sheet, which has no bytes of its own.</summary>
    public Func<TextReader>? OpenSheet { get; init; }

    public EncodingChoice Encoding { get; private init; } = new();

    public static InputFile At(string path) => new(path, () => OpenPath(path));

    /// <summary>The same file with another choice of encoding. Call it before the file is read.</summary>
    public InputFile With(EncodingChoice encoding) =>
        new(name, open)
        {
            Depth = Depth,
            OpenSheet = OpenSheet,
            Encoding = encoding,
        };

    /// <summary>The files in a zip archive, or the sheets of a workbook. Any other file is its own only part.</summary>
    public List<InputFile> Parts(long maxBytes)
    {
        if (OpenSheet is not null)
            return [this];
        var source = OpenBytes();
        if (!CanReopen)
        {
            // A pipe can be opened only once, so it is kept for the reader.
            unreadPipe = source;
            return [this];
        }
        using (var bytes = new LimitedStream(source, Name, maxBytes))
        {
            if (!IsArchive(bytes.Head))
                return [this];
        }
        return Archive.PartsOf(this, maxBytes);
    }

    public Stream OpenBytes()
    {
        var source = unreadPipe ?? open();
        unreadPipe = null;
        CanReopen = source.CanSeek || Depth > 0;
        return source;
    }

    /// <param name="maxBytes">The limit on the file's size, both packed and unpacked.</param>
    public TextReader OpenText(long maxBytes, ILogger log)
    {
        if (OpenSheet is not null)
            return OpenSheet();
        var bytes = new LimitedStream(OpenBytes(), Name, maxBytes);
        try
        {
            if (IsGzip(bytes.Head))
            {
                var unpacked = new GZipStream(bytes, CompressionMode.Decompress);
                bytes = new LimitedStream(unpacked, Name, maxBytes, packed: bytes);
            }

            if (IsArchive(bytes.Head))
                throw new InputException($"{Name} is a zip archive or a workbook. Unpack it, or save it as CSV.");
            return Encoding.Decode(bytes, Name, log);
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    private static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    /// <summary>A zip archive, which an xlsx workbook is too, or a workbook in the older xls format.</summary>
    private static bool IsArchive(ReadOnlySpan<byte> head) =>
        head is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];

    private static FileStream OpenPath(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file in it.");
        try
        {
            // A spreadsheet program may still have the file open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file {path}. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be opened: {error.Message} Check its permissions.", error);
        }
    }
}
