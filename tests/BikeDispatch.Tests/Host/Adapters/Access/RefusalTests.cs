using System.Net;
using System.Net.Http.Json;
using System.Reflection;
using System.Text.Json.Nodes;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Web;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;

namespace BikeDispatch.Tests.Host.Adapters.Access;

/// <summary>Tries every route and hub method of the running service, so that a new one is not forgotten.</summary>
public sealed class RefusalTests : IAsyncLifetime
{
    private static readonly string[] Public =
    [
        "/livez",
        "/healthz",
        "/readyz",
        "/signin",
        "/api/signin",
        "/api/join",
        "/driver",
        "/driver-worker.js",
        "/driver.webmanifest",
        "/icon.svg",
        "/icon-192.png",
    ];

    private static readonly MethodInfo[] HubMethods = typeof(DispatchHub).GetMethods(
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly
    );

    private Guarded guarded = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => guarded = await Guarded.StartAsync();

    public ValueTask DisposeAsync() => guarded.DisposeAsync();

    [Fact]
    public async Task A_stranger_and_a_revoked_link_get_no_route_but_the_public_ones()
    {
        var (name, revoked) = await guarded.JoinAsync("van-1");
        Assert.Equal(200, await guarded.StatusAsync("/api/vans", revoked));
        guarded.Credentials.Revoke(name);

        (string, string)[] callers =
        [
            ("Accept", "*/*"),
            Guarded.Bearer("guess"),
            Guarded.Bearer(Guarded.Password),
            revoked,
        ];
        foreach (var caller in callers)
        {
            Assert.Empty(await RoutesLetInAsync(caller, HttpStatusCode.Unauthorized));
            await Assert.ThrowsAsync<HttpRequestException>(() => guarded.HubAsync(caller));
        }
        foreach (var path in Public.Where(path => !path.StartsWith("/api", StringComparison.Ordinal)))
            Assert.Equal(200, await guarded.StatusAsync(path));
    }

    [Fact]
    public async Task A_driver_gets_only_the_routes_of_the_drivers_page_and_sees_only_their_van()
    {
        var (_, driver) = await guarded.JoinAsync("van-2");

        Assert.Equal(
            ["/api/stations/near", "/api/vans", "/hub", "/hub/negotiate"],
            await RoutesLetInAsync(driver, HttpStatusCode.Forbidden)
        );
        using var answer = await guarded.SendAsync("GET", "/api/vans", body: null, driver);
        var fleet = await answer.Content.ReadFromJsonAsync<JsonNode>(Token);
        Assert.Equal("van-2", fleet!["vans"].Brief("id"));
    }

    [Theory]
    [InlineData(HttpTransportType.WebSockets)]
    [InlineData(HttpTransportType.LongPolling)]
    public async Task A_driver_calls_no_hub_method_for_another_van_and_is_cut_off_when_revoked(
        HttpTransportType transport
    )
    {
        var (name, driver) = await guarded.JoinAsync("van-2");
        var hub = await guarded.HubAsync(driver, transport);

        Assert.Empty(await MethodsLetInAsync(hub, "van-1"));
        Assert.Equal(["SendPosition", "SendVanEvent", "WatchVan"], await MethodsLetInAsync(hub, "van-2"));

        guarded.Credentials.Revoke(name);
        foreach (var method in HubMethods)
            await Assert.ThrowsAnyAsync<Exception>(() => InvokeAsync(hub, method, "van-2"));
        await Eventually.TrueAsync(() => hub.State == HubConnectionState.Disconnected);
    }

    [Fact]
    public async Task A_monitor_only_reads_an_operator_makes_no_links_and_devices_get_nothing()
    {
        var monitor = Guarded.Bearer(guarded.Credentials.Add("graphs", Role.Monitor));
        var system = Guarded.Bearer(guarded.Credentials.Add("system", Role.Operator));

        Assert.Equal(200, await guarded.StatusAsync("/metrics", monitor));
        Assert.Equal(403, await guarded.StatusAsync("/api/links", monitor));
        Assert.Equal(200, await guarded.StatusAsync("/api/state", system));
        Assert.Equal(403, await guarded.StatusAsync("/api/links", system));
        Assert.Equal(["WatchCity", "WatchVan"], await MethodsLetInAsync(await guarded.HubAsync(monitor), "van-1"));
        Assert.Equal(HubMethods.Length, (await MethodsLetInAsync(await guarded.HubAsync(system), "van-1")).Count);
        string[] deviceTokens =
        [
            guarded.Credentials.Add("docks", Role.Feed),
            guarded.Credentials.Add("cab", Role.Van, "van-1"),
        ];
        foreach (var token in deviceTokens)
            Assert.Empty(await RoutesLetInAsync(Guarded.Bearer(token), HttpStatusCode.Forbidden));
    }

    [Fact]
    public async Task Refusals_say_why_are_not_cached_and_cover_unknown_paths()
    {
        var (_, driver) = await guarded.JoinAsync("van-1");

        using var unknown = await guarded.SendAsync("GET", "/no-such-path", body: null);
        Assert.Equal(HttpStatusCode.Unauthorized, unknown.StatusCode);
        Assert.Equal("Bearer", unknown.Headers.WwwAuthenticate.ToString());
        Assert.Equal("no-store", unknown.Headers.CacheControl?.ToString());
        Assert.StartsWith("Sign in at /signin", await unknown.Content.ReadAsStringAsync(Token));

        using var forbidden = await guarded.SendAsync("GET", "/no-such-path", body: null, driver);
        Assert.Equal(HttpStatusCode.Forbidden, forbidden.StatusCode);
        Assert.Equal("This account has no right to this.", await forbidden.Content.ReadAsStringAsync(Token));

        using var console = await guarded.SendAsync("GET", "/", body: null, driver);
        Assert.Equal("/signin", console.Headers.Location?.OriginalString);
    }

    private static Task<object?> InvokeAsync(HubConnection hub, MethodInfo method, string van)
    {
        var arguments = method.GetParameters().Select(parameter => ArgumentFor(parameter.ParameterType, van));
        return hub.InvokeCoreAsync(method.Name, typeof(object), [.. arguments], Token);
    }

    private static object? ArgumentFor(Type type, string van)
    {
        if (type == typeof(string))
            return van;
        return type.IsValueType ? Activator.CreateInstance(type) : null;
    }

    private static async Task<SortedSet<string>> MethodsLetInAsync(HubConnection hub, string van)
    {
        var letIn = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var method in HubMethods)
        {
            var error = await Record.ExceptionAsync(() => InvokeAsync(hub, method, van));
            var isRefused = error is HubException && error.Message.Contains("has no right", StringComparison.Ordinal);
            if (!isRefused)
                letIn.Add(method.Name);
        }
        return letIn;
    }

    private async Task<SortedSet<string>> RoutesLetInAsync((string, string) caller, HttpStatusCode refusal)
    {
        var routes = guarded
            .Service.Part<EndpointDataSource>()
            .Endpoints.Cast<RouteEndpoint>()
            .SelectMany(route =>
                (route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]).Select(method =>
                    (Method: method, Path: route.RoutePattern.RawText!)
                )
            )
            .Where(route =>
                !Public.Contains(route.Path) && !route.Path.StartsWith("/assets/", StringComparison.Ordinal)
            )
            .ToList();
        Assert.Contains(("GET", "/metrics"), routes);
        Assert.Contains(("GET", "/openapi.json"), routes);

        var letIn = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (method, path) in routes)
        {
            using var answer = await guarded.SendAsync(
                method,
                path,
                method == "POST" ? new { van = "van-1" } : null,
                caller
            );
            if (answer.StatusCode != refusal && answer.Headers.Location?.OriginalString != "/signin")
                letIn.Add(path);
        }
        return letIn;
    }
}
