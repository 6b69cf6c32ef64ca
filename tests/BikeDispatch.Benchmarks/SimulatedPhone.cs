using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR.Client;

namespace BikeDispatch.Benchmarks;

/// <summary>A driver's phone that taps through its route.</summary>
internal sealed class SimulatedPhone(Uri service, string vanId) : IAsyncDisposable
{
    private static readonly TimeSpan PlanTimeout = TimeSpan.FromMinutes(1);

    private readonly HubConnection hub = new HubConnectionBuilder().WithUrl(new Uri(service, "hub")).Build();
    private volatile Tap? latestTap;
    private JsonNode van = new JsonObject();

    public async Task ConnectAsync()
    {
        hub.On<JsonNode>("van", OnVanPushed);
        await hub.StartAsync();
        van = await hub.InvokeAsync<JsonNode>("WatchVan", vanId);
    }

    /// <summary>Does the next thing, and times it until the route that follows from it is back on the phone.</summary>
    public async Task<TimeSpan> TapAsync()
    {
        var vanEvent = NextEvent();
        var tap = new Tap(vanEvent.Id, SentAt: Stopwatch.GetTimestamp());
        latestTap = tap;
        var ack = await hub.InvokeAsync<JsonNode>("SendVanEvent", vanId, vanEvent);
        if ((string?)ack["status"] != "applied")
            throw new InvalidOperationException(ack.ToJsonString());
        return await tap.RoundTrip.Task.WaitAsync(PlanTimeout);
    }

    public ValueTask DisposeAsync() => hub.DisposeAsync();

    private void OnVanPushed(JsonNode pushed)
    {
        van = pushed;
        if (latestTap is { } tap && (string?)pushed["lastEventId"] == tap.Id)
            tap.RoundTrip.TrySetResult(Stopwatch.GetElapsedTime(tap.SentAt));
    }

    private PhoneEvent NextEvent()
    {
        var id = $"tap-{Guid.NewGuid():N}";
        var load = (int)van["load"]!;
        var place = (string)van["place"]!;
        var firstStop = van["plan"]!["stops"]!.AsArray().FirstOrDefault();
        var bikesToUnload = (int?)firstStop?["bikes"] ?? 0;
        // With no plan, the van drives to station 1, so that there is always something to tap.
        var nextPlace = (string?)firstStop?["place"] ?? "1";
        return (string?)van["phase"] switch
        {
            "offDuty" => new PhoneEvent(id, "shiftStarted", "depot", Load: (int)van["capacity"]! / 2),
            "driving" => new PhoneEvent(id, "arrived", place, load),
            "working" => new PhoneEvent(id, "finished", place, load - bikesToUnload),
            _ => new PhoneEvent(id, "departed", nextPlace, load),
        };
    }

    private sealed record PhoneEvent(string Id, string Type, string Place, int Load);

    private sealed record Tap(string Id, long SentAt)
    {
        public TaskCompletionSource<TimeSpan> RoundTrip { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
