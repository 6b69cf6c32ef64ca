using System.Net;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats;

/// <summary>Fetches from the web, with limits on size and time.</summary>
internal sealed class Downloader(TimeSpan timeout, TimeProvider time, long maxBytes = Limits.DownloadBytes)
    : IDisposable
{
    public static readonly TimeSpan UsualTimeout = TimeSpan.FromSeconds(30);

    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,
            MaxAutomaticRedirections = 5,
            PooledConnectionLifetime = TimeSpan.FromMinutes(10),
        }
    )
    {
        Timeout = timeout,
        MaxResponseContentBufferSize = maxBytes,
        DefaultRequestHeaders = { { "User-Agent", "BikeDispatch" } },
    };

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
        try
        {
            using var response = await http.GetAsync(url, cancellation);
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

    internal sealed record Answer(HttpStatusCode Status, byte[] Body)
    {
        public bool IsSuccess => (int)Status is >= 200 and < 300;
    }
}
