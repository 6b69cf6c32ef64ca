using System.Net;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats;

/// <summary>Fetches from the web, with limits on size and time.</summary>
internal sealed class Downloader(TimeSpan timeout, TimeProvider time, long maxBytes = Limits.DownloadBytes)
    : IDisposable
{
    public static readonly TimeSpan UsualTimeout = TimeSpan.FromSeconds(30);

    private const int MostRedirects = 5;

    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,
            // The handler would send a key's headers on to whichever host a redirect names.
            AllowAutoRedirect = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(10),
        }
    )
    {
        Timeout = Timeout.InfiniteTimeSpan,
        MaxResponseContentBufferSize = maxBytes,
        DefaultRequestHeaders = { { "User-Agent", "BikeDispatch" } },
    };

    public SiteKey? Key { get; init; }

    /// <summary>How long the server's latest answer asked us to wait, if it did.</summary>
    public TimeSpan? RetryAfter { get; private set; }

    /// <summary>Null unless the text is an http or https address.</summary>
    public static Uri? WebAddress(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : null;

    /// <summary>An address for messages, without the password or the query, where keys are kept.</summary>
    public static string Shown(Uri url) =>
        url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);

    /// <param name="name">What messages call it.</param>
    /// <exception cref="InputException">No whole answer came. The inner exception is the cause.</exception>
    public async Task<Answer> GetAsync(Uri url, string name, CancellationToken cancellation)
    {
        RetryAfter = null;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        try
        {
            using var response = await FollowRedirectsAsync(url, deadline.Token);
            var retry = response.Headers.RetryAfter;
            RetryAfter = retry?.Delta ?? (retry?.Date - time.GetUtcNow());
            return new Answer(response.StatusCode, await response.Content.ReadAsByteArrayAsync(cancellation));
        }
        catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw new InputException(
                $"{name} sends over {maxBytes / Limits.MiB} MiB, the limit. Check the address.",
                error
            );
        }
        catch (Exception error) when (error is HttpRequestException or IOException or InvalidDataException)
        {
            throw new InputException(
                $"{name} cannot be fetched: {error.Message.TrimEnd('.')}. Check the address and the network.",
                error
            );
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw new InputException($"{name} did not answer within {timeout.TotalSeconds} s. Try again later.", error);
        }
    }

    public void Dispose() => http.Dispose();

    /// <summary>Null unless the answer is a redirect to a web address. One from https to http does not count.</summary>
    private static Uri? RedirectOf(HttpResponseMessage response, Uri url)
    {
        var isRedirect = (int)response.StatusCode is (>= 300 and <= 303) or 307 or 308;
        if (!isRedirect || response.Headers.Location is not { } location || !Uri.TryCreate(url, location, out var next))
            return null;
        return next.Scheme == Uri.UriSchemeHttps || next.Scheme == url.Scheme ? next : null;
    }

    private async Task<HttpResponseMessage> FollowRedirectsAsync(Uri url, CancellationToken cancellation)
    {
        for (var redirects = 0; ; redirects++)
        {
            using var request = Key?.RequestFor(url) ?? new HttpRequestMessage(HttpMethod.Get, url);
            var response = await http.SendAsync(request, cancellation);
            if (redirects == MostRedirects || RedirectOf(response, url) is not { } next)
                return response;
            response.Dispose();
            url = next;
        }
    }

    internal sealed record Answer(HttpStatusCode Status, byte[] Body)
    {
        public bool IsSuccess => (int)Status is >= 200 and < 300;
    }
}
