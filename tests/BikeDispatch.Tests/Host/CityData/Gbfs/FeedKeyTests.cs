using System.Collections.Concurrent;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Tests.Host.CityData.Import;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.CityData.Gbfs;

public sealed class FeedKeyTests : IDisposable
{
    private const string Secret = "s3cr3t";
    private const string Stations = """
        {"data":{"stations":[
          {"station_id":"a","name":"A","lat":45.5,"lon":10.2,"capacity":10,
           "num_bikes_available":3,"num_docks_available":7}]}}
        """;

    private readonly Shell shell = new();
    private readonly ConcurrentQueue<string> seenElsewhere = new();
    private readonly Dictionary<string, string> variables = [];
    private int statusesServed;

    private string Folder => shell.Scratch("city");

    [Theory]
    [InlineData($"?key={Secret}", null, null)]
    [InlineData("", "--gbfs-key", $"key={Secret}")]
    [InlineData("", "--gbfs-header", $"X-Key: {Secret}")]
    [InlineData("", "BIKEDISPATCH_GBFS_KEY", $"key={Secret}")]
    [InlineData("", "BIKEDISPATCH_GBFS_HEADER", $"X-Client: us\nX-Key: {Secret}")]
    public async Task A_key_goes_to_every_file_of_its_own_site_and_nowhere_else(
        string query,
        string? way,
        string? value
    )
    {
        await using var elsewhere = await StartElsewhereAsync();
        await using var feed = await StartFeedAsync(elsewhere);
        if (way is not null)
            variables[way] = value!;
        string[] flags = way is ['-', ..] ? [way, value!] : [];

        var (status, printed) = await InitAsync($"{feed.Url}/gbfs.json{query}", flags);

        Assert.True(status == 0, printed);
        Assert.Equal(1, statusesServed);
        Assert.Contains(seenElsewhere, request => request.StartsWith("/listed?lang=en ", StringComparison.Ordinal));
        Assert.Contains(seenElsewhere, request => request.StartsWith("/moved ", StringComparison.Ordinal));
        Assert.DoesNotContain(Secret, string.Concat(seenElsewhere) + printed + TextIn(Folder));
    }

    [Fact]
    public async Task The_service_polls_with_the_key_and_stores_it_nowhere()
    {
        await using var elsewhere = await StartElsewhereAsync();
        await using var feed = await StartFeedAsync(elsewhere);
        await InitAsync($"{feed.Url}/gbfs.json?key={Secret}");
        var data = shell.Scratch("data");
        var settings = shell.Scratch("settings.json");
        File.WriteAllText(settings, $$"""{ "gbfs": "{{feed.Url}}/gbfs.json", "gbfsHeader": ["X-Key: {{Secret}}"] }""");

        await using var service = await RunningCommand.StartAsync([
            "serve",
            "--city",
            Folder,
            "--data",
            data,
            "--mqtt-port",
            "0",
            "--policy",
            "greedy",
            "--settings",
            settings,
        ]);
        await Eventually.TrueAsync(() => Task.FromResult(statusesServed > 1));
        var metrics = await service.Http.GetStringAsync("/metrics", TestContext.Current.CancellationToken);
        await service.StopAsync();

        Assert.DoesNotContain(Secret, string.Concat(seenElsewhere) + metrics + TextIn(data) + TextIn(Folder));
    }

    [Fact]
    public async Task A_user_name_and_password_in_the_address_become_a_header()
    {
        await using var site = await StartElsewhereAsync();

        var (_, printed) = await InitAsync(site.Url.Replace("//", $"//us:{Secret}@"));

        Assert.Contains("Basic dXM6czNjcjN0", Assert.Single(seenElsewhere));
        Assert.DoesNotContain(Secret, printed);
    }

    [Theory]
    [InlineData($"SITE/{Secret}/gbfs.json?token={Secret}", "--name", "Borgo", "HTTP 401. Check the address and the")]
    [InlineData($"gbfs.json?key={Secret}", "--name", "Borgo", "no web address and no folder")]
    [InlineData("SITE/gbfs.json", "--gbfs-header", Secret, "is not a request header")]
    [InlineData("SITE/gbfs.json", "--gbfs-header", $"X Key: {Secret}", "is not a request header")]
    [InlineData($"SITE/gbfs/{Secret}", "--name", "Borgo", "/... (gbfs.json) answered")]
    [InlineData($"SITE/{Secret}.json", "--name", "Borgo", "/... (gbfs.json) answered")]
    [InlineData($"localhost:1/{Secret}", "--name", "Borgo", "no web address and no folder")]
    [InlineData("SITE/gbfs.json", "--gbfs-heder", $"X-Key: {Secret}", "--gbfs-heder is not an option")]
    [InlineData("SITE/gbfs.json", $"--header=X-Key:{Secret}", "--force", "--header is not an option")]
    [InlineData("SITE/gbfs.json", "--gbfs-key", Secret, "needs a name and a value")]
    public async Task An_error_does_not_show_the_key(string address, string flag, string value, string cause)
    {
        await using var elsewhere = await StartElsewhereAsync();
        await using var feed = await StartFeedAsync(elsewhere);

        var (status, printed) = await InitAsync(address.Replace("SITE", feed.Url), flag, value);

        Assert.Equal(2, status);
        Assert.Contains(cause, printed);
        Assert.DoesNotContain(Secret, printed);
    }

    [Theory]
    [InlineData("init city --timezone Europe/Rome", "error: --timezone is not an option. See")]
    [InlineData("serve -p 80", "error: -p is not an option. See")]
    [InlineData("evaluate --city gbfs-city stray", "'stray'")]
    public async Task A_usage_error_still_names_what_is_no_key(string line, string expected) =>
        Assert.Contains(expected, (await Shell.RunAsync(line.Split(' '))).Error);

    [Fact]
    public async Task A_header_without_quotes_does_not_show_the_key()
    {
        var (status, printed) = await InitAsync(Folder, "--gbfs-header", "Authorization:", "Bearer", Secret);

        Assert.Equal(2, status);
        Assert.Contains("Put quotes", printed);
        Assert.DoesNotContain(Secret, printed);
    }

    public void Dispose() => shell.Dispose();

    private static string TextIn(string folder) =>
        string.Concat(Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(File.ReadAllText));

    private Task<LoopbackSite> StartElsewhereAsync() =>
        LoopbackSite.StartAsync(http =>
        {
            seenElsewhere.Enqueue(
                $"{http.Request.Path}{http.Request.QueryString} {string.Join(' ', http.Request.Headers)}"
            );
            return http.Response.WriteAsync(http.Request.Path == "/moved" ? Stations : """{"data":{"name":"Borgo"}}""");
        });

    /// <summary>A feed that wants the key for each file, and copies it into a link and a redirect.</summary>
    private Task<LoopbackSite> StartFeedAsync(LoopbackSite elsewhere) =>
        LoopbackSite.StartAsync(async http =>
        {
            if (http.Request.Query["key"] != Secret && http.Request.Headers["X-Key"] != Secret)
            {
                http.Response.StatusCode = 401;
                return;
            }
            switch (http.Request.Path.Value)
            {
                case "/gbfs.json":
                    var feeds = new[]
                    {
                        new { name = "station_information", url = "/information" },
                        new { name = "station_status", url = "/old-status" },
                        new { name = "system_information", url = $"{elsewhere.Url}/listed?lang=en&key={Secret}" },
                    };
                    await http.Response.WriteAsJsonAsync(new { data = new { feeds } });
                    break;
                case "/information":
                    http.Response.Redirect($"{elsewhere.Url}/moved{http.Request.QueryString}");
                    break;
                case "/old-status":
                    http.Response.Redirect("/status");
                    break;
                default:
                    Interlocked.Increment(ref statusesServed);
                    await http.Response.WriteAsync(Stations);
                    break;
            }
        });

    private async Task<(int Status, string Printed)> InitAsync(string address, params string[] flags)
    {
        using var printed = new StringWriter();
        var status = await CommandLine.RunAsync(
            ["init", Folder, "--gbfs", address, "--time-zone", "Europe/Rome", .. flags],
            new Terminal(printed, printed) { Variable = variables.GetValueOrDefault },
            TestContext.Current.CancellationToken
        );
        return (status, printed.ToString());
    }
}
