namespace BikeDispatch.Host.Formats;

internal static class OutputFile
{
    /// <summary>Opens the file that an option names for writing.</summary>
    public static FileStream Create(string option, string path) => Open(option, path, path);

    /// <summary>Writes a whole file beside its place and then moves it there, so that a failure leaves the old one.</summary>
    public static void Replace(string option, string path, Action<Stream> write)
    {
        if (Directory.Exists(path))
            throw new InputException($"{option}: \"{path}\" is a folder. Name a file.");
        var draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (var file = Open(option, path, draft))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    private static FileStream Open(string option, string path, string actualPath)
    {
        try
        {
            return new FileStream(actualPath, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{option}: cannot write \"{path}\". {error.Message} Name a file in a folder that exists and can be written.",
                error
            );
        }
    }
}
