using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Adapters.Access;

public sealed class SignInTests : IDisposable
{
    private readonly Shell shell = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string Data => shell.Scratch("data");

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task A_sign_in_outlives_a_restart_and_ends_with_its_connections_at_sign_out()
    {
        await using var guarded = await Guarded.StartAsync();
        var answer = await guarded.SignInAsync();
        var session = Guarded.CookieOf(answer);
        Assert.EndsWith("samesite=lax; httponly", answer.Headers.GetValues("Set-Cookie").Single());

        await guarded.Service.RestartAsync();
        var hub = await guarded.HubAsync(session);
        Assert.Equal(200, await guarded.StatusAsync("/api/state", session));
        Assert.Equal(403, await guarded.StatusAsync("/api/state", session, ("Sec-Fetch-Site", "same-site")));
        Assert.Equal(403, await guarded.StatusAsync("/api/state", session, ("Origin", "https://example.org")));

        await guarded.SendAsync("POST", "/api/signout", body: null, session);
        Assert.Equal(401, await guarded.StatusAsync("/api/state", session));
        await Eventually.TrueAsync(() => hub.State == HubConnectionState.Disconnected);
    }

    [Fact]
    public void Tries_are_limited_for_an_address_and_for_a_name()
    {
        var limits = new WebSignInLimits(new FakeTimeProvider());
        int Allowed(Func<int, string> address, string name) =>
            Enumerable.Range(1, 50).Count(each => limits.TrySignIn(IPAddress.Parse(address(each)), name));

        Assert.Equal(WebSignInLimits.TriesPerAddress, Allowed(each => $"2001:db8::{each}", "first"));
        Assert.Equal(WebSignInLimits.TriesPerName, Allowed(each => $"192.0.2.{each}", "second"));
    }

    [Fact]
    public async Task Behind_a_proxy_tries_are_limited_for_each_client_and_the_last_revocation_opens_nothing()
    {
        await using var guarded = await Guarded.StartAsync(settings =>
            settings with
            {
                Web = settings.Web with { BehindProxy = true },
            }
        );
        var tries = await Task.WhenAll(
            Enumerable
                .Range(0, WebSignInLimits.TriesPerAddress + 1)
                .Select(_ => guarded.SignInAsync("wrong", ("X-Forwarded-For", "192.0.2.1")))
        );
        Assert.Equal(
            [.. Enumerable.Repeat(401, WebSignInLimits.TriesPerAddress), 429],
            tries.Select(each => (int)each.StatusCode).Order()
        );

        var other = await guarded.SignInAsync(
            Guarded.Password,
            ("X-Forwarded-For", "192.0.2.2"),
            ("X-Forwarded-Proto", "https"),
            ("X-Forwarded-Host", "example.org"),
            ("Origin", "https://example.org")
        );
        Assert.Contains("; secure", other.Headers.GetValues("Set-Cookie").Single());

        guarded.Credentials.Revoke("desk");
        Assert.Equal(401, await guarded.StatusAsync("/api/state"));
        Assert.Equal(401, await guarded.StatusAsync("/api/state", Guarded.CookieOf(other)));
    }

    [Fact]
    public async Task Loopback_is_open_until_a_credential_exists_but_never_through_a_proxy()
    {
        await using var open = new Guarded(await RunningService.StartAsync(new Town().Forecast()));
        var hub = await open.HubAsync(("Accept", "*/*"));
        Assert.Equal(200, await open.StatusAsync("/api/state"));
        foreach (var header in new[] { "X-Forwarded-For", "x-forwarded-proto", "Forwarded", "X-Real-IP" })
            Assert.Equal(401, await open.StatusAsync("/api/state", (header, "127.0.0.1")));
        Assert.Equal(
            HttpStatusCode.Conflict,
            (await open.SendAsync("POST", "/api/links", new { van = "van-1" })).StatusCode
        );

        open.Credentials.Add("docks", Role.Feed);
        Assert.Equal(401, await open.StatusAsync("/api/state"));
        await Eventually.TrueAsync(() => hub.State == HubConnectionState.Disconnected);
    }

    [Theory]
    [InlineData("0.0.0.0", false, null)]
    [InlineData("::", false, null)]
    [InlineData("192.0.2.1", false, null)]
    [InlineData("127.0.0.1", true, null)]
    [InlineData("127.0.0.1", false, "https://example.org")]
    public void A_service_that_others_can_reach_needs_a_dispatcher(string address, bool proxy, string? url)
    {
        var options = new WebOptions
        {
            Listen = IPAddress.Parse(address),
            BehindProxy = proxy,
            PublicUrl = url is null ? null : new Uri(url),
        };
        using var credentials = Credentials.Open(Data);
        credentials.Add("docks", Role.Feed);
        Assert.Contains(
            "access add",
            Assert
                .Throws<InputException>(() => WebServer.RequireLoginIfExposed(options, Data, NullLogger.Instance))
                .Message
        );

        credentials.Add("desk", Role.Dispatcher);
        WebServer.RequireLoginIfExposed(options, Data, NullLogger.Instance);
    }

    [Theory]
    [InlineData("--behind-proxy", "access add")]
    [InlineData("--listen=8080", "not an IP address")]
    [InlineData("--public-url=https://example.org/bikes", "no path")]
    [InlineData("--tls-cert=missing.pem", "go together")]
    [InlineData("--tls-cert=missing.pem --tls-key=missing.pem", "Give a PEM certificate")]
    public async Task Serve_refuses_a_bad_setting(string flags, string advice)
    {
        var ran = await Shell.RunAsync([.. Serve(), .. flags.Split(' ')]);
        Assert.Equal(2, ran.Status);
        Assert.Contains(advice, ran.Error);
    }

    [Fact]
    public async Task It_serves_HTTPS_from_PEM_files()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        await File.WriteAllTextAsync(shell.Scratch("cert.pem"), certificate.ExportCertificatePem(), Token);
        await File.WriteAllTextAsync(shell.Scratch("key.pem"), key.ExportPkcs8PrivateKeyPem(), Token);
        var listening = new ListenOptions();
        var command = new System.CommandLine.Command("serve");
        listening.AddTo(command);
        var parsed = command.Parse(["--tls-cert", shell.Scratch("cert.pem"), "--tls-key", shell.Scratch("key.pem")]);

        await using var service = await RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Web = listening.Read(parsed, NullLogger.Instance),
            }
        );

        using var handler = new HttpClientHandler
        {
            ServerCertificateCustomValidationCallback = (_, shown, _, _) => certificate.Equals(shown),
        };
        using var http = new HttpClient(handler);
        Assert.Equal("ok", await http.GetStringAsync($"https://127.0.0.1:{service.Address.Port}/livez", Token));
    }

    [Fact]
    public async Task The_commands_add_list_and_revoke_and_the_file_holds_no_secret()
    {
        var typing = new Terminal(TextWriter.Null, TextWriter.Null) { Password = () => Guarded.Password };
        var typingTooLittle = typing with { Password = () => "short" };
        Assert.Equal(2, await CommandLine.RunAsync(["access", "add", "desk", "--data", Data], typingTooLittle, Token));
        Assert.Equal(0, await CommandLine.RunAsync(["access", "add", "desk", "--data", Data], typing, Token));
        var token = (await Shell.RunAsync("access", "add", "docks", "--role", "feed", "--data", Data)).Output.Trim();
        var linked = await Shell.RunAsync(
            "access",
            "link",
            "--van",
            "van 1",
            "--public-url",
            "https://example.org",
            "--data",
            Data
        );
        var link = linked.Output.Trim();
        Assert.StartsWith("https://example.org/driver?van=van%201#join=", link);
        Assert.Matches(
            @"(?s)desk +dispatcher.*docks +feed.*driver.*van 1",
            (await Shell.RunAsync("access", "list", "--data", Data)).Output
        );

        var time = new FakeTimeProvider();
        using var credentials = Credentials.Open(Data, time);
        var feed = credentials.FindByToken(token)!;
        Assert.Equal("docks", feed.Name);
        var session = credentials.StartSession(credentials.FindByPassword("Desk", Guarded.Password)!);
        Assert.Equal("desk", credentials.FindBySession(session)!.Name);
        time.Advance(Credentials.SessionLength);
        Assert.Null(credentials.FindBySession(session));

        Assert.Equal(2, (await Shell.RunAsync("access", "add", "docks", "--role", "feed", "--data", Data)).Status);
        Assert.Equal(0, (await Shell.RunAsync("access", "revoke", "docks", "--data", Data)).Status);
        credentials.Add("docks", Role.Feed);
        Assert.False(credentials.Exists(feed));

        credentials.Dispose();
        var path = Path.Combine(Data, AccessFile.Name);
        var stored = await File.ReadAllTextAsync(path, Token);
        Assert.All([Guarded.Password, token, session, link.Split('=')[^1]], secret =>
            Assert.DoesNotContain(secret, stored)
        );
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
    }

    [Theory]
    [InlineData("https://tile.example.org/{z}/{x}/{y}.png?key=1", "https://tile.example.org")]
    [InlineData("https://{s}-tile.example.org/{z}/{x}/{y}.png", "https://*.example.org")]
    [InlineData("http://127.0.0.1:81?z={z}&x={x}&y={y}", "http://127.0.0.1:81")]
    [InlineData("http://[::1]/{z}/{x}/{y}", "http:")]
    public async Task The_content_policy_allows_images_from_the_tile_host(string tiles, string source)
    {
        await using var service = await RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Web = settings.Web with { Tiles = MapTiles.Parse(tiles, "") },
            }
        );
        using var http = new HttpClient();
        using var answer = await http.GetAsync(service.Address, Token);
        var policy = answer.Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith($"default-src 'self'; img-src 'self' data: {source};", policy);
    }

    private string[] Serve() =>
        [
            "serve",
            "--city",
            Path.Combine(Shell.Repository, "config", "city"),
            "--data",
            Data,
            "--port",
            "0",
            "--mqtt-port",
            "0",
        ];
}
