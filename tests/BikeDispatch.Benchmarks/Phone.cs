using System.Diagnostics;
using System.Text.Json.Nodes;

namespace BikeDispatch.Benchmarks;

/// <summary>A driver's phone that taps through its route.</summary>
internal sealed class Phone(Uri service, string van) : IAsyncDisposable
{
    private readonly HubConnection hub = new HubConnectionBuilder().WithUrl(new Uri(service, "hub")).Build();
    private volatile Tap? waiting;
    private JsonNode view = new JsonObject();

    public async Task ConnectAsync()
    {
        hub.On<JsonNode>("van", pushed =>
        {
            view = pushed;
            if (waiting is { } tap && (string?)pushed["lastEventId"] == tap.Id)
                tap.Seen.TrySetResult(Stopwatch.GetElapsedTime(tap.SentAt));
        });
        await hub.StartAsync();
        view = await hub.InvokeAsync<JsonNode>("WatchVan", van);
    }

    /// <summary>Does the next thing, and times it until the route that follows from it is back on the phone.</summary>
    public async Task<TimeSpan> TapAsync()
    {
        var load = (int)view["load"]!;
        var stop = view["plan"]!["stops"]!.AsArray().FirstOrDefault();
        var (type, place, after) = (string?)view["phase"] switch
        {
            "offDuty" => ("shiftStarted", "depot", (int)view["capacity"]! / 2),
            "driving" => ("arrived", (string)view["place"]!, load),
            "working" => ("finished", (string)view["place"]!, load - (int?)stop?["bikes"] ?? load),
            _ => ("departed", (string?)stop?["place"] ?? "1", load),
        };
        var tap = waiting = new Tap(
            $"tap-{Guid.NewGuid():N}",
            Stopwatch.GetTimestamp(),
            new(TaskCreationOptions.RunContinuationsAsynchronously)
        );
        var ack = await hub.InvokeAsync<JsonNode>(
            "SendVanEvent",
            van,
            new
            {
                id = tap.Id,
                type,
                place,
                load = after,
            }
        );
        return (string?)ack["status"] == "applied"
            ? await tap.Seen.Task.WaitAsync(TimeSpan.FromMinutes(1))
            : throw new InvalidOperationException(ack.ToJsonString());
    }

    public ValueTask DisposeAsync() => hub.DisposeAsync();

    private sealed record Tap(string Id, long SentAt, TaskCompletionSource<TimeSpan> Seen);
}
