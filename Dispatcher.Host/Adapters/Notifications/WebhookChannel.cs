using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>
/// Posts JSON to an address. The address is a secret, so a failure never quotes an exception or the server's answer.
/// </summary>
internal sealed class WebhookChannel(string name, Uri address, Func<Notification, byte[]> bodyOf, TimeProvider time)
    : INotificationChannel
{
    public string Name => name;

    public static WebhookChannel Plain(Uri address, TimeProvider time) =>
        new("webhook", address, WebhookBodies.Plain, time);

    public static WebhookChannel Slack(Uri address, TimeProvider time) =>
        new("slack", address, WebhookBodies.Slack, time);

    public async Task<SendFailure?> SendAsync(Notification notification, CancellationToken cancellation)
    {
        // A redirect would turn the POST into a GET, which succeeds and delivers nothing.
        using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false });
        http.Timeout = INotificationChannel.Timeout;
        using var request = RequestFor(notification);
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if (response.IsSuccessStatusCode)
                return null;
            var retry = response.Headers.RetryAfter;
            return new SendFailure(
                $"The server answered {(int)response.StatusCode}. {AdviceFor(response.StatusCode)}",
                retry?.Delta ?? (retry?.Date - time.GetUtcNow())
            );
        }
        catch (HttpRequestException error)
        {
            return new SendFailure(Explain(error.HttpRequestError));
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return SendFailure.TimedOut;
        }
    }

    private static string AdviceFor(HttpStatusCode status) =>
        (int)status switch
        {
            < 400 => "That is a redirect, which is not followed. Give the final address.",
            401 or 403 => "It refuses the address's key or password. Check that they are still valid.",
            404 or 405 or 410 => "It has no webhook at that address. Check the address, or make a new webhook.",
            429 => "It gets too many messages. Try again later.",
            < 500 => "It does not take this message. Slack's form needs --notify-slack, and others --notify-webhook.",
            _ => "The fault is on its side. See its log.",
        };

    private static string Explain(HttpRequestError error) =>
        error switch
        {
            HttpRequestError.NameResolutionError => "The host's name is not known. Check the address and the DNS.",
            HttpRequestError.ConnectionError => "No connection can be made. Check the address, and that it is up.",
            HttpRequestError.SecureConnectionError =>
                "The server's certificate is not trusted, has expired or is for another host, or that port has no TLS.",
            HttpRequestError.ProxyTunnelError => "The proxy refused the connection. Check HTTPS_PROXY.",
            _ => "The server gave no HTTP answer. Check the port, and whether it needs https://.",
        };

    private HttpRequestMessage RequestFor(Notification notification)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, address)
        {
            Content = new ByteArrayContent(bodyOf(notification)),
        };
        request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json", "utf-8");
        request.Headers.UserAgent.ParseAdd("BikeDispatch");
        if (address.UserInfo.Length > 0)
        {
            var login = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(address.UserInfo));
            request.Headers.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String(login));
        }
        return request;
    }
}
