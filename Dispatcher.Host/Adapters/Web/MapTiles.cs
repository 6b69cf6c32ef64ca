namespace BikeDispatch.Host.Adapters.Web;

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
        return url.Split("://") is ["http" or "https", _, ..] && Placeholders.All(url.Contains)
            ? new MapTiles(url, attribution)
            : throw new InputException(
                $"--tiles: this is not a tile address. Write \"none\", or one like {OpenStreetMap.Url}."
            );
    }

    /// <summary>The tiles' host as a content security policy names it; only the scheme, for a host that a policy cannot name.</summary>
    public string Source()
    {
        var parts = Url.Split("://", 2);
        var host = parts[1].Split('/', '?')[0];
        if (host.LastIndexOf('}') is >= 0 and var placeholder)
            host = host.IndexOf('.', placeholder) is >= 0 and var dot ? $"*{host[dot..]}" : "";
        return
            host.Length > 0
            && host.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or ':' or '*')
            ? $"{parts[0]}://{host}"
            : $"{parts[0]}:";
    }
}
