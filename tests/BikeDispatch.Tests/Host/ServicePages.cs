using System.Text.Json.Nodes;
using BikeDispatch.Messages;

namespace BikeDispatch.Tests.Host;

/// <summary>Short ways to tell a running service things and to ask its API.</summary>
internal static class ServicePages
{
    public static async Task TellAsync(this RunningService service, params Message[] messages)
    {
        using var bus = await service.ConnectAsync();
        foreach (var message in messages)
        {
            var ack = await bus.SendAsync(message);
            Assert.True(ack.Status == AckStatus.Applied, ack.Reason);
        }
    }

    public static async Task<string> TextAsync(this RunningService service, string path)
    {
        using var http = new HttpClient { BaseAddress = service.Address };
        return await http.GetStringAsync(path, TestContext.Current.CancellationToken);
    }

    public static async Task<JsonNode> JsonAsync(this RunningService service, string path) =>
        JsonNode.Parse(await service.TextAsync(path))!;

    /// <summary>Some fields of each item, as "a b, c d". A time is cut to its hour and minute.</summary>
    public static string Brief(this JsonNode? list, params string[] fields)
    {
        var items = list!.AsArray().Select(item => string.Join(' ', fields.Select(field => Shorten(item![field]))));
        return string.Join(", ", items);
    }

    private static string Shorten(JsonNode? value)
    {
        var text = $"{value}";
        var isTime = text is [_, _, _, _, '-', _, _, '-', _, _, 'T', ..];
        return isTime ? text[11..16] : text;
    }
}
