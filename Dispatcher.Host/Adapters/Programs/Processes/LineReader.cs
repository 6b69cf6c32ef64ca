namespace BikeDispatch.Host.Adapters.Programs.Processes;

/// <summary>Splits a stream into lines, and never holds more of one than a limit.</summary>
internal static class LineReader
{
    private const int ChunkBytes = 16 * 1024;

    /// <summary>The lines without their line breaks. A longer one comes in parts, each just over the limit.</summary>
    public static IEnumerable<byte[]> Read(Stream stream, int longest)
    {
        var chunk = new byte[ChunkBytes];
        var line = new List<byte>();
        for (var count = stream.Read(chunk); count > 0; count = stream.Read(chunk))
        {
            for (var index = 0; index < count; index++)
            {
                var isLineBreak = chunk[index] == '\n';
                if (!isLineBreak)
                    line.Add(chunk[index]);
                if (isLineBreak || line.Count > longest)
                {
                    yield return [.. line];
                    line.Clear();
                }
            }
        }
        if (line.Count > 0)
            yield return [.. line];
    }
}
