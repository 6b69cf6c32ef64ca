using System.Text.Json.Nodes;
using BikeDispatch.Tests.Host.CityData;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Host.Runtime.Editing;

public sealed class FaultyFolderTests : IDisposable
{
    private readonly ScratchCity city = new();
    private readonly Shell shell = new();

    public FaultyFolderTests() =>
        city.Write("history.csv", ScratchCity.TripHeader + "2025-03-17 08:00,2025-03-17 08:10,007,b\n");

    private string[] Serve => ["serve", "--city", city.Folder, "--data", shell.Scratch("data"), "--mqtt-port", "0"];

    public void Dispose()
    {
        city.Dispose();
        shell.Dispose();
    }

    [Theory]
    [InlineData("city.json", ScratchCity.Settings, "\"capacity\": 14,", "\"capacity\": 14,,")]
    [InlineData("stations.csv", ScratchCity.Stations, "45.52", "north")]
    public async Task A_typo_is_an_alert_and_the_next_start_runs_the_last_good_city_until_it_is_fixed(
        string file,
        string text,
        string right,
        string wrong
    )
    {
        string version;
        await using (var first = await RunningCommand.StartAsync(Serve))
        {
            version = (string)(await StateAsync(first))["cityVersion"]!;
            city.Write(file, text.Replace(right, wrong));
            await Eventually.TrueAsync(async () => (await RefusalAsync(first))?.Contains(file) == true);
        }

        await using var second = await RunningCommand.StartAsync(Serve);

        // The version is a hash of the city and its demand.
        Assert.Equal(version, (string?)(await StateAsync(second))["cityVersion"]);
        await Eventually.TrueAsync(async () => (await RefusalAsync(second))?.Contains(file) == true);
        city.Write(file, text.Replace("Borgo", "Borgo Nuovo").Replace("Duomo", "Duomo Nuovo"));
        await Eventually.TrueAsync(async () => await RefusalAsync(second) is null);
        Assert.Contains("Nuovo", await second.Http.GetStringAsync("/api/city", TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Another_city_with_a_typo_does_not_start_on_this_ones_journal()
    {
        await (await RunningCommand.StartAsync(Serve)).DisposeAsync();
        city.Write("city.json", "{ oops");
        city.Write("stations.csv", "id,name,lat,lon,capacity,bikes\nx,Harbour,44,9,10,4\ny,Park,44.01,9,8,2\n");

        var (status, _, error) = await RunningCommand.ToEndAsync([.. Serve, "--port", "0"]);

        Assert.Equal(2, status);
        Assert.Contains("city.json", error);
    }

    private static async Task<JsonNode> StateAsync(RunningCommand serve) =>
        JsonNode.Parse(await serve.Http.GetStringAsync("/api/state", TestContext.Current.CancellationToken))!;

    private static async Task<string?> RefusalAsync(RunningCommand serve)
    {
        var alerts = (await StateAsync(serve))["alerts"]!.AsArray();
        return (string?)alerts.SingleOrDefault(alert => (string?)alert!["kind"] == "cityRefused")?["text"];
    }
}
