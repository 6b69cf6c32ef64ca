namespace BikeDispatch.Host.Adapters.Access;

internal static class DriverLink
{
    /// <summary>The secret is in the fragment, which a browser sends to no server, proxy or referrer.</summary>
    public static string Url(string origin, string van, string token) =>
        $"{origin}/driver?van={Uri.EscapeDataString(van)}#join={token}";
}
