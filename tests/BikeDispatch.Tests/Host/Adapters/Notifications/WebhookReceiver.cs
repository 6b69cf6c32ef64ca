using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using BikeDispatch.Tests.Host.CityData.Import;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.Adapters.Notifications;

/// <summary>A web server on loopback that keeps what is posted to it.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    public const string Secret = "s3cret-path";

    private LoopbackSite site = null!;

    public Uri Address => new($"{site.Url}/hooks/{Secret}");

    /// <summary>What it answers. Null never answers.</summary>
    public int? Status { get; set; } = StatusCodes.Status200OK;

    public string? Authorization { get; private set; }

    public ConcurrentQueue<JsonNode> Attempts { get; } = [];

    public ConcurrentQueue<JsonNode> Taken { get; } = [];

    /// <summary>The plain messages that it took, as "raised a, ended b | raised c".</summary>
    public string Told => string.Join(" | ", Taken.Select(message => message["alerts"].Brief("state", "key")));

    public static async Task<WebhookReceiver> StartAsync()
    {
        var receiver = new WebhookReceiver();
        receiver.site = await LoopbackSite.StartAsync(receiver.AnswerAsync);
        return receiver;
    }

    public Task WaitForAsync(int messages) => Eventually.TrueAsync(() => Taken.Count >= messages);

    public ValueTask DisposeAsync() => site.DisposeAsync();

    private async Task AnswerAsync(HttpContext context)
    {
        var answer = Status;
        var body = (await context.Request.ReadFromJsonAsync<JsonNode>())!;
        Authorization = context.Request.Headers.Authorization;
        Attempts.Enqueue(body);
        if (answer is not { } status)
        {
            await Task.WhenAny(Task.Delay(Timeout.Infinite, context.RequestAborted));
            return;
        }
        if (status == StatusCodes.Status200OK)
            Taken.Enqueue(body);
        context.Response.StatusCode = status;
        // As many servers do in an error page.
        await context.Response.WriteAsync($"POST {context.Request.Path}");
    }
}
