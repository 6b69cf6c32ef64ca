using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Host.Storage.Backups;

/// <summary>A copy of the data folder that a release left when it was killed, with its city beside it.</summary>
internal sealed class Installation : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Shell.Repository, "tests/BikeDispatch.Tests/Compatibility");

    private readonly Shell shell = new();
    private readonly JsonNode secrets;

    public Installation(string release = "0.2")
    {
        var fixture = Path.Combine(Fixtures, "DataFolders", release);
        secrets = JsonNode.Parse(File.ReadAllText(Path.Combine(fixture, "synthetic-secrets.json")))!;
        CopyFiles(Path.Combine(fixture, "data"), Data);
        CopyFiles(Path.Combine(Fixtures, "0.1", "city"), City);
    }

    public string Data => Scratch("data");
    public string City => Scratch("city");
    public string Journal => JournalFile.PathIn(Data);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static void CopyFiles(string from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (var file in Directory.GetFiles(from))
            File.Copy(file, Path.Combine(to, Path.GetFileName(file)));
    }

    public static async Task<Shell.Ran> SucceedAsync(params string[] args)
    {
        var ran = await Shell.RunAsync(args);
        Assert.True(ran.Status == 0, ran.Error);
        return ran;
    }

    public string Scratch(string name) => shell.Scratch(name);

    public async Task<string> BackUpAsync(string name = "monday.db")
    {
        await SucceedAsync("backup", "--data", Data, "--city", City, Scratch(name));
        return Scratch(name);
    }

    public async Task<RunningCommand> ServeAsync(string? data = null, string? city = null)
    {
        var service = await RunningCommand.StartAsync(ServeArguments(data, city));
        service.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue(
            "Bearer",
            (string)secrets["monitorToken"]!
        );
        return service;
    }

    /// <returns>The error with which <c>serve</c> refuses to start.</returns>
    public async Task<string> RefusalAsync()
    {
        var ran = await Shell.RunAsync([.. ServeArguments(Data, City), "--port", "0", "--tiles", "none"]);
        Assert.Equal(2, ran.Status);
        return ran.Error;
    }

    public async Task<BusProbe> ConnectAsync(RunningCommand service)
    {
        var login = MqttAddress.Parse(service.Broker) with
        {
            User = "simulator",
            Password = (string)secrets["operatorToken"]!,
        };
        await Eventually.TrueAsync(async () => (await service.Http.GetAsync("/readyz", Token)).IsSuccessStatusCode);
        return await BusProbe.ConnectAsync(login, new Topics(), CityFolder.Open(City, TestLog.Failing).City);
    }

    /// <summary>Checks the password, the driver's link, a past day, and a message that only the log held.</summary>
    public async Task AssertAllIsThereAsync(RunningCommand service)
    {
        using var browser = new HttpClient { BaseAddress = service.Http.BaseAddress };
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.GetAsync("/api/state", Token)).StatusCode);
        var joined = await browser.PostAsJsonAsync("/api/join", new { token = (string?)secrets["driverLink"] }, Token);
        Assert.Equal(HttpStatusCode.NoContent, joined.StatusCode);
        var signIn = new { name = "desk", password = (string?)secrets["password"] };
        Assert.Equal(
            HttpStatusCode.NoContent,
            (await browser.PostAsJsonAsync("/api/signin", signIn, Token)).StatusCode
        );
        Assert.Contains("2025-05-13", await browser.GetStringAsync("/api/days", Token));

        using var bus = await ConnectAsync(service);
        var last = await bus.SendAsync(new ClockTick("m18", Town.At("07:10").ToInstant()));
        Assert.Equal(AckStatus.Duplicate, last.Status);
    }

    public void Dispose() => shell.Dispose();

    private string[] ServeArguments(string? data, string? city) =>
        ["serve", "--data", data ?? Data, "--city", city ?? City, "--clock", "events", "--mqtt-port", "0"];
}
