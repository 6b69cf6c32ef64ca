using System.Text;
using System.Text.RegularExpressions;

namespace BikeDispatch.Host.Formats;

/// <summary>The headers and the query that let us into one site. Requests to other sites go without them.</summary>
internal sealed partial class SiteKey
{
    /// <summary>A value this long is taken for a secret, whatever its name.</summary>
    private const int SecretLength = 16;

    private readonly Uri site;
    private readonly List<(string Name, string Value)> headers;
    private readonly string[] parameters;
    private readonly HashSet<string> secrets;

    /// <param name="site">Its query, user name and password are part of the key.</param>
    /// <param name="query">More parameters, such as <c>key=abc</c>.</param>
    public SiteKey(Uri site, IEnumerable<(string Name, string Value)> headers, string query)
    {
        this.site = site;
        this.headers = [.. headers];
        var given = ParametersIn(query);
        var inAddress = ParametersIn(site.Query);
        parameters = [.. inAddress.Concat(given)];

        // An address also has plain parameters, such as a language, which another site may need.
        secrets =
        [
            .. given.Concat(inAddress.Where(LooksSecret)).Select(ValueOf),
            .. this.headers.Select(header => header.Value.Split(' ')[^1]),
        ];
        secrets.Remove("");
        if (site.UserInfo.Length > 0 && !this.headers.Exists(header => IsAuthorization(header.Name)))
            this.headers.Add(("Authorization", BasicAuthorization(site.UserInfo)));
    }

    public bool HasSecret => secrets.Count > 0 || headers.Count > 0;

    public HttpRequestMessage RequestFor(Uri url)
    {
        var own = ParametersIn(url.Query);
        if (!IsSameSite(url))
        {
            // The site may have copied the key into a link or a redirect.
            var harmless = Array.FindAll(own, parameter => !HoldsSecret(parameter));
            return new HttpRequestMessage(HttpMethod.Get, harmless.Length == own.Length ? url : With(url, harmless));
        }

        var missing = Array.FindAll(parameters, parameter => !own.Select(NameOf).Contains(NameOf(parameter)));
        var request = new HttpRequestMessage(
            HttpMethod.Get,
            missing.Length == 0 ? url : With(url, [.. own, .. missing])
        );
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        return request;
    }

    [GeneratedRegex("key|token|secret|auth|sig|pass|credential|client", RegexOptions.IgnoreCase)]
    private static partial Regex SecretName();

    private static bool LooksSecret(string parameter) =>
        SecretName().IsMatch(NameOf(parameter)) || ValueOf(parameter).Length >= SecretLength;

    private static bool IsAuthorization(string name) =>
        name.Equals("Authorization", StringComparison.OrdinalIgnoreCase);

    private static string BasicAuthorization(string userInfo)
    {
        var pair = Uri.UnescapeDataString(userInfo.Contains(':') ? userInfo : $"{userInfo}:");
        return $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(pair))}";
    }

    private static string[] ParametersIn(string query) =>
        query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries);

    private static string NameOf(string parameter) => parameter.Split('=')[0];

    private static string ValueOf(string parameter) => Uri.UnescapeDataString(parameter.Split('=', 2)[^1]);

    private static Uri With(Uri url, string[] query) => new UriBuilder(url) { Query = string.Join('&', query) }.Uri;

    /// <summary>A short secret must match in full, as it could be part of any text by chance.</summary>
    private bool HoldsSecret(string parameter)
    {
        var value = ValueOf(parameter);
        return secrets.Any(secret =>
            secret.Length >= SecretLength ? value.Contains(secret, StringComparison.Ordinal) : value == secret
        );
    }

    /// <summary>The same host, port and scheme, or the step from http up to https.</summary>
    private bool IsSameSite(Uri url)
    {
        var isSameService = url.Scheme == site.Scheme && url.Port == site.Port;
        var isUpgrade = url.Scheme == Uri.UriSchemeHttps && url.IsDefaultPort && site.IsDefaultPort;
        return url.IdnHost == site.IdnHost && (isSameService || isUpgrade);
    }
}
