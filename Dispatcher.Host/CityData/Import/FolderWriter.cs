namespace BikeDispatch.Host.CityData.Import;

internal static class FolderWriter
{
    /// <summary>Writes every file in full before any takes the place of an old one, so that a failure spoils nothing.</summary>
    public static void Write(string folder, IReadOnlyList<(string Name, string Text)> files)
    {
        var drafts = new List<string>();
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (name, text) in files)
            {
                drafts.Add(Path.Combine(folder, $".{name}.{Path.GetRandomFileName()}"));
                using var stream = File.Create(drafts[^1]);
                stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
                stream.Flush(flushToDisk: true);
            }
            foreach (var (draft, file) in drafts.Zip(files))
                File.Move(draft, Path.Combine(folder, file.Name), overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            drafts.FindAll(File.Exists).ForEach(File.Delete);
            throw new InputException(
                $"{folder} cannot be written: {error.Message} Check its permissions and the free space.",
                error
            );
        }
    }
}
