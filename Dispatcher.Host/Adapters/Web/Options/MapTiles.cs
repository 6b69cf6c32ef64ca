namespace BikeDispatch.Host.Adapters.Web.Options;

/// <param name="Url">A template with <c>{z}</c>, <c>{x}</c> and <c>{y}</c>.</param>
/// <param name="Attribution">Plain text.</param>
internal sealed record MapTiles(string Url, string Attribution)
{
    public static readonly MapTiles OpenStreetMap = new(
        "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
        "© OpenStreetMap contributors"
    );

    private static readonly string[] Placeholders = ["{z}", "{x}", "{y}"];

    /// <returns>Null for <c>none</c>.</returns>
    public static MapTiles? Parse(string url, string attribution)
    {
        if (url.Equals("none", StringComparison.OrdinalIgnoreCase))
            return null;
        if (url.Split("://") is ["http" or "https", _, ..] && Placeholders.All(url.Contains))
            return new MapTiles(url, attribution);
        throw new InputException(
            $"--tiles: this is not a tile address. Write \"none\", or one like {OpenStreetMap.Url}."
        );
    }

    /// <summary>The tiles' host as a content security policy names it. If a policy cannot, only the scheme.</summary>
    public string Source()
    {
        var parts = Url.Split("://", count: 2);
        var scheme = parts[0];
        var host = parts[1].Split('/', '?')[0];
        var placeholderEnd = host.LastIndexOf('}');
        if (placeholderEnd >= 0)
        {
            var dot = host.IndexOf('.', placeholderEnd);
            host = dot >= 0 ? $"*{host[dot..]}" : "";
        }

        var isPlain = host.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or ':' or '*');
        return host.Length > 0 && isPlain ? $"{scheme}://{host}" : $"{scheme}:";
    }
}
