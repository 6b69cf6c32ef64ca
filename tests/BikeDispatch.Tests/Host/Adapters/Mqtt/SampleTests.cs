using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Runtime;
using MQTTnet;

namespace BikeDispatch.Tests.Host.Adapters.Mqtt;

/// <summary>The files in <c>config</c>, changed only in their paths and ports.</summary>
public sealed class SampleTests : IDisposable
{
    private const string Secret = "a-test-secret";

    private static readonly string City = Config("city");

    private readonly Shell shell = new();
    private readonly TestAuthority authority = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task Mosquitto_carries_a_status_to_its_ack_and_refuses_a_feeds_van_event()
    {
        using var mosquitto = await StartMosquittoAsync();
        await using var service = await RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Bus = new BusOptions { ExternalBroker = Login(mosquitto, "bikedispatch") },
            }
        );
        using var feed = await Device.ConnectAsync(Login(mosquitto, "stations"));
        using var van = await Device.ConnectAsync(Login(mosquitto, "van-1"));
        await feed.SubscribeAsync("#");
        await van.SubscribeAsync("#");

        await feed.PublishAsync(TestMessages.Start() with { Id = "from-feed" });
        await feed.PublishAsync(TestMessages.Status("07:00", "A", 1) with { Id = "status" });
        await feed.HearAsync("""acks {"id":"status","status":"applied""");
        await van.PublishAsync(TestMessages.Start() with { Id = "from-van" });
        await Task.WhenAll(
            van.HearAsync("""acks {"id":"from-van","status":"applied"""),
            feed.HearAsync("""acks {"id":"from-van""")
        );

        Assert.False(feed.HasHeard("from-feed"));
        Assert.False(feed.HasHeard("/plan "));
        Assert.True(van.HasHeard("/plan "));
        var stranger = Login(mosquitto, "") with { User = null, Password = null };
        Assert.Equal(MqttClientConnectResultCode.NotAuthorized, await Device.TryAsync(stranger));
    }

    [Theory]
    [InlineData("password")]
    [InlineData("certificate")]
    public async Task A_wrong_password_or_certificate_is_named_and_turns_health_red(string wrong)
    {
        using var mosquitto = await StartMosquittoAsync();
        var login = Login(mosquitto, "bikedispatch");
        var wrongLogin =
            wrong == "password"
                ? login with
                {
                    Password = $"{Secret}!",
                }
                : login with
                {
                    Authorities = [new TestAuthority().Root],
                };
        var warnings = new ConcurrentQueue<string>();
        await using var service = await LiveService.StartAsync(
            RunningService.SettingsFor(new Town().Forecast(), shell.Scratch("data"), policy: "none") with
            {
                Bus = new BusOptions { ExternalBroker = wrongLogin },
                Log = new TestLog(warnings.Enqueue),
            }
        );

        await Eventually.TrueAsync(() => warnings.Any(warning => warning.Contains(wrong, StringComparison.Ordinal)));

        using var http = new HttpClient { BaseAddress = service.Address };
        using var health = await http.GetAsync("/readyz", TestContext.Current.CancellationToken);
        var said = await health.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, health.StatusCode);
        Assert.Contains(wrong, said, StringComparison.Ordinal);
        Assert.DoesNotContain(Secret, said + string.Concat(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Serve_and_replay_sign_in_over_TLS_from_the_command_line()
    {
        using var mosquitto = await StartMosquittoAsync();
        string[] common =
        [
            "--city",
            City,
            "--broker",
            $"mqtts://127.0.0.1:{mosquitto.Address.Port}",
            "--broker-user",
            "bikedispatch",
            "--broker-ca",
            Write("ca.pem", authority.Root.ExportCertificatePem()),
        ];
        var password = Write("password", $"\uFEFF{Secret}\r\n");
        await using var service = await RunningCommand.StartAsync([
            "serve",
            .. common,
            "--broker-password-file",
            password,
            "--policy",
            "none",
            "--data",
            shell.Scratch("data"),
        ]);

        var refused = await Shell.RunAsync([
            "replay",
            .. common,
            "--broker-password-file",
            Write("wrong", "wrong"),
            "--scenarios",
            "1",
        ]);
        using var admitted = new StringWriter();
        await CommandLine.RunAsync(
            ["replay", .. common, "--scenarios", "1"],
            new Terminal(TextWriter.Null, admitted)
            {
                Variable = name => name == "BIKEDISPATCH_BROKER_PASSWORD" ? Secret : null,
            },
            TestContext.Current.CancellationToken
        );

        Assert.Equal(2, refused.Status);
        Assert.Contains("refused the sign-in", refused.Error, StringComparison.Ordinal);
        // A service on the wall clock answers a replay's first message by rejecting it.
        Assert.Contains("The service rejected a message", admitted.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--broker mqtts://me:hidden@127.0.0.1", "leave the user and password out")]
    [InlineData("--broker mqtts://127.0.0.1 --broker-password hidden", "--broker-user is missing")]
    [InlineData("--broker mqtts://127.0.0.1 --broker-user me", "has no password")]
    [InlineData("--broker mqtts://127.0.0.1 --broker-ca no-such.pem", "cannot read it")]
    [InlineData("--broker mqtt://127.0.0.1 --broker-ca ca.pem", "is for TLS")]
    [InlineData("--broker-user me", "needs --broker")]
    [InlineData("--mqtt-listen localhost:1883", "is not an IP address")]
    public async Task A_bad_broker_setting_is_refused_at_the_start(string flags, string message)
    {
        var ran = await Shell.RunAsync([
            "serve",
            "--city",
            City,
            "--policy",
            "none",
            "--data",
            shell.Scratch("data"),
            .. flags.Split(' '),
        ]);

        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_units_command_and_settings_parse()
    {
        var unit = File.ReadAllLines(Config("systemd/bikedispatch.service"));
        var args = unit.Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal))
            .Split(' ')
            .Skip(1)
            .Select(arg => arg == "/etc/bikedispatch/settings.json" ? Config("systemd/settings.json") : arg)
            .ToList();
        var root = CommandLine.Build(new Terminal(TextWriter.Null, TextWriter.Null));

        var parsed = root.Parse([
            .. args,
            .. Settings.Missing(root.Parse(args), _ => null).SelectMany(setting => setting.Args),
        ]);

        Assert.Empty(parsed.Errors);
        // All else is read-only to the service.
        Assert.Contains(
            $"StateDirectory={Path.GetRelativePath("/var/lib", parsed.GetRequiredValue<string>("--data"))}",
            unit
        );
    }

    [Fact]
    public async Task Systemd_accepts_the_unit()
    {
        const string Analyze = "/usr/bin/systemd-analyze";
        Assert.SkipUnless(File.Exists(Analyze), "This machine has no systemd.");
        var text = await File.ReadAllTextAsync(
            Config("systemd/bikedispatch.service"),
            TestContext.Current.CancellationToken
        );
        var unit = Write(
            "bikedispatch.service",
            text.Replace("/opt/bikedispatch/bikedispatch", "/bin/true", StringComparison.Ordinal)
        );

        // A key that systemd does not know is only a warning, so the output counts too.
        Assert.DoesNotContain(
            "bikedispatch.service",
            await RunAsync(Analyze, "verify", unit),
            StringComparison.Ordinal
        );
    }

    private static string Config(string path) => Path.Combine(Shell.Repository, "config", path);

    private static async Task<string> RunAsync(string program, params string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardError = true })!;
        var errors = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, errors);
        return errors;
    }

    private MqttAddress Login(Mosquitto broker, string user) =>
        broker.Address with
        {
            Tls = true,
            Authorities = [authority.Root],
            User = user,
            Password = Secret,
        };

    private string Write(string name, string text)
    {
        File.WriteAllText(shell.Scratch(name), text);
        return shell.Scratch(name);
    }

    private async Task<Mosquitto> StartMosquittoAsync()
    {
        Directory.CreateDirectory(shell.Scratch("certs"));
        Write(
            "certs/fullchain.pem",
            $"{authority.Server.ExportCertificatePem()}\n{authority.Intermediate.ExportCertificatePem()}\n"
        );
        Write("certs/privkey.pem", authority.Server.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        File.Copy(Config("mosquitto/bikedispatch.acl"), shell.Scratch("bikedispatch.acl"));
        var passwords = Write("bikedispatch.passwords", $"bikedispatch:{Secret}\nstations:{Secret}\nvan-1:{Secret}\n");
        await RunAsync("mosquitto_passwd", "-U", passwords);
        var sample = await File.ReadAllTextAsync(Config("mosquitto/bikedispatch.conf"));
        Assert.Contains("listener 8883\n", sample, StringComparison.Ordinal);
        return await Mosquitto.StartAsync(settingsForPort: port =>
            $"user {Environment.UserName}\n"
            + sample
                .Replace("listener 8883", $"listener {port} 127.0.0.1", StringComparison.Ordinal)
                .Replace("/etc/mosquitto", shell.Scratch(""), StringComparison.Ordinal)
        );
    }
}
