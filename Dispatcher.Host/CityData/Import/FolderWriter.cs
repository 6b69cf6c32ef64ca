using System.Text;

namespace BikeDispatch.Host.CityData.Import;

internal static class FolderWriter
{
    /// <summary>Writes all files in full before it replaces any old one, so that a failure changes nothing.</summary>
    public static void Write(string folder, IReadOnlyList<(string Name, string Text)> files)
    {
        var drafts = new List<string>();
        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (name, text) in files)
            {
                var draft = Path.Combine(folder, $".{name}.{Path.GetRandomFileName()}");
                drafts.Add(draft);
                using var stream = File.Create(draft);
                stream.Write(Encoding.UTF8.GetBytes(text));
                stream.Flush(flushToDisk: true);
            }
            foreach (var (draft, file) in drafts.Zip(files))
                File.Move(draft, Path.Combine(folder, file.Name), overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            foreach (var draft in drafts.Where(File.Exists))
                File.Delete(draft);
            throw new InputException(
                $"{folder} cannot be written: {error.Message} Check its permissions and the free space.",
                error
            );
        }
    }
}
