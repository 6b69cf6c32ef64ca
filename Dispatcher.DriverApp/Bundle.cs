namespace BikeDispatch.DriverApp;

/// <summary>The built pages and their assets, which the build embeds in this assembly.</summary>
internal static class Bundle
{
    /// <summary>Every file's content, by its path below <c>dist</c>, with forward slashes.</summary>
    public static Dictionary<string, byte[]> Read() =>
        typeof(Bundle).Assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'), Content);

    private static byte[] Content(string name)
    {
        using var stream = typeof(Bundle).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
