namespace BikeDispatch.Host.Output;

internal static class OutputFile
{
    /// <summary>Opens the file that an option names for writing.</summary>
    public static FileStream Create(string option, string path)
    {
        try
        {
            return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{option}: cannot write \"{path}\". {error.Message} Name a file in a folder that exists and can be written.", error);
        }
    }
}
