using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats;

/// <summary>A file that the user asks for with an option. An error names that option.</summary>
internal static class OutputFile
{
    /// <summary>Opens the file that an option names for writing.</summary>
    public static FileStream Create(string option, string path) => Open(option, path, path);

    /// <summary>Writes a temporary file and then renames it, so that a failure leaves the old file as it was.</summary>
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
            return new FileStream(actualPath, FileMode.Create, FileAccess.Write, FileShare.Read, Limits.BufferBytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{option}: cannot write \"{path}\". {error.Message} "
                    + "Name a file in a folder that exists and can be written.",
                error
            );
        }
    }
}
