using System.Net.Http.Json;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Hosting;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.SignalR.Client;

namespace BikeDispatch.Tests.Host.Adapters.Access;

/// <summary>A service with two vans and a dispatcher's login, and its credentials as a command opens them.</summary>
internal sealed class Guarded(RunningService service) : IAsyncDisposable
{
    public const string Password = "a few plain words";

    private readonly List<HubConnection> hubs = [];

    public RunningService Service => service;

    public Credentials Credentials { get; } = Credentials.Open(service.DataFolder);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static async Task<Guarded> StartAsync(Func<ServiceSettings, ServiceSettings>? change = null)
    {
        var service = await RunningService.StartAsync(new Town().Van().Van().Forecast(), change: settings =>
        {
            using var credentials = Credentials.Open(settings.Storage.DataFolder);
            credentials.AddDispatcher("desk", Password);
            return change?.Invoke(settings) ?? settings;
        });
        return new Guarded(service);
    }

    public static (string, string) Bearer(string token) => ("Authorization", $"Bearer {token}");

    public static (string, string) CookieOf(HttpResponseMessage answer) =>
        ("Cookie", answer.EnsureSuccessStatusCode().Headers.GetValues("Set-Cookie").Single().Split(';')[0]);

    public async Task<HttpResponseMessage> SendAsync(
        string method,
        string path,
        object? body,
        params (string Name, string Value)[] headers
    )
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseCookies = false, AllowAutoRedirect = false });
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(service.Address, path));
        request.Content = body is null ? null : JsonContent.Create(body);
        foreach (var (name, value) in headers)
            request.Headers.Add(name, value);
        return await http.SendAsync(request, Token);
    }

    public async Task<int> StatusAsync(string path, params (string, string)[] headers) =>
        (int)(await SendAsync("GET", path, body: null, headers)).StatusCode;

    public Task<HttpResponseMessage> SignInAsync(string password = Password, params (string, string)[] headers) =>
        SendAsync("POST", "/api/signin", new { name = "desk", password }, headers);

    public async Task<(string Name, (string, string) Cookie)> JoinAsync(string van)
    {
        var (name, token) = Credentials.AddLink(van);
        return (name, CookieOf(await SendAsync("POST", "/api/join", new { token })));
    }

    public async Task<HubConnection> HubAsync(
        (string Name, string Value) header,
        HttpTransportType transport = HttpTransportType.WebSockets
    )
    {
        var hub = new HubConnectionBuilder()
            .WithUrl(new Uri(service.Address, "hub"), transport, connection =>
                connection.Headers[header.Name] = header.Value
            )
            .Build();
        hubs.Add(hub);
        await hub.StartAsync(Token);
        return hub;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var hub in hubs)
            await hub.DisposeAsync();
        Credentials.Dispose();
        await service.DisposeAsync();
    }
}
