namespace BikeDispatch.Host.Storage;

/// <summary>Keeps a data folder to one service, or one restore, at a time. It ends with its process.</summary>
internal static class FolderLock
{
    public const string FileName = "service.lock";

    /// <param name="ifTaken">What the user can do if a service has the folder.</param>
    public static FileStream Take(string folder, string ifTaken = "Stop it, or choose another folder.")
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var isLocked = error is IOException && File.Exists(path);
            var problem = isLocked
                ? $"another service is using this folder. {ifTaken}"
                : $"{error.Message} Choose a folder that can be written.";
            throw new InputException($"--data {folder}: {problem}", error);
        }
    }
}
